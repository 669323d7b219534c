/** One figure set beside an independent one. It passes within `tolerance`, which is absolute and 0 by default. */
export interface Check {
  readonly name: string;
  readonly measured: number;
  readonly expected: number;
  readonly tolerance?: number;
}

export const passes = ({ measured, expected, tolerance = 0 }: Check) => Math.abs(measured - expected) <= tolerance;
