import { complex } from "./complex.ts";
import { exceedance, momentsOf, type Tail, type Transform, tailOf } from "./inversion.ts";

/** The distribution of a packet's wait, in packet times. */
export interface Wait {
  mean(): number;
  missRate(deadline: number): number;
  /** Chernoff's bound on the miss rate, which the same model cannot exceed. */
  upperBound(deadline: number): number;
  /** Absent where the wait is bounded. */
  tail(): Tail | undefined;
}

const MOMENTS = 12;
/** Below this, direct inversion drowns in rounding, and the exponential tail is the better figure. */
const SMALLEST_INVERTED = 1e-7;
/** Stands in for a deadline of 0, at which the series is not defined. */
const INSTANT = 1e-6;

/** The slopes at which the bound is tried, as shares of the tail's own. */
const BOUND_SLOPES = [0.2, 0.4, 0.55, 0.7, 0.8, 0.87, 0.92, 0.95];

export const tailAt = ({ amplitude, decay }: Tail, x: number): number => Math.min(1, amplitude * Math.exp(-decay * x));

/** `span` is as for `momentsOf`. */
export function waitWithTransform(transform: Transform, span: number): Wait {
  let known: Tail | undefined;
  function tail(): Tail | undefined {
    known ??= tailOf(momentsOf(transform, MOMENTS, span));
    // At a vanishing load the moments are lost in rounding.
    return known.decay > 0 && known.amplitude > 0 && Number.isFinite(known.amplitude) ? known : undefined;
  }
  return {
    mean: () => Math.max(0, momentsOf(transform, 1, span)[1] as number),
    tail,
    upperBound(deadline) {
      const bounds = BOUND_SLOPES.map((share) => share * (tail()?.decay ?? 0)).map(
        (slope) => transform(complex(-slope)).re * Math.exp(-slope * deadline),
      );
      return Math.min(1, ...bounds.filter((bound) => bound > 0));
    },
    missRate(deadline) {
      const direct = exceedance(transform, Math.max(INSTANT, deadline));
      const far = direct < SMALLEST_INVERTED && tail();
      return far ? Math.min(SMALLEST_INVERTED, tailAt(far, deadline)) : direct;
    },
  };
}

/** One of these, each as likely as the others. */
export const waitAmong = (waits: readonly number[]): Wait => ({
  mean: () => waits.reduce((sum, wait) => sum + wait, 0) / waits.length,
  missRate: (deadline) => waits.filter((wait) => wait > deadline).length / waits.length,
  upperBound: (deadline) => Number(waits.some((wait) => wait > deadline)),
  tail: () => undefined,
});
