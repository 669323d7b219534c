/** How far some work has come. */
export interface Progress {
  readonly done: number;
  readonly total: number;
  /** What is counted, such as "runs". */
  readonly noun: string;
  /** The part of `done` that an earlier command had done already, and that took no time. */
  readonly reused?: number;
}
