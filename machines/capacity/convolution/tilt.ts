import { remembered } from "../../core/containers/remembered.ts";
import type { Distribution, Term } from "../../media/distribution.ts";

/** The moments of a distribution whose shares have been multiplied by e^(tilt · size), and normalised. */
export interface Tilted {
  readonly tilt: number;
  readonly mean: number;
  readonly variance: number;
}

const known = new WeakMap<Distribution, Map<number, Tilted>>();

function tiltOne(distribution: Distribution, tilt: number): Tilted {
  const byTilt = remembered(known, distribution, () => new Map<number, Tilted>());
  return remembered(byTilt, tilt, () => {
    const { sizes, shares, peak } = distribution;
    let [mass, first, second] = [0, 0, 0];
    for (let cell = 0; cell < sizes.length; cell++) {
      const below = peak - (sizes[cell] as number);
      const weight = (shares[cell] as number) * Math.exp(-tilt * below);
      mass += weight;
      first += weight * below;
      second += weight * below * below;
    }
    return { tilt, mean: peak - first / mass, variance: Math.max(0, second / mass - (first / mass) ** 2) };
  });
}

function tiltAll(terms: readonly Term[], tilt: number): Tilted {
  let [mean, variance] = [0, 0];
  for (const { distribution, count } of terms) {
    const one = tiltOne(distribution, tilt);
    mean += count * one.mean;
    variance += count * one.variance;
  }
  return { tilt, mean, variance };
}

/**
 * The strongest tilt that leaves the sum's mean at or below `target`. Tilts come from a coarse ladder: any rung near
 * the best is as accurate, and the work per rung can be kept as streams come and go.
 */
export function tiltTowards(terms: readonly Term[], target: number): Tilted {
  const untilted = tiltAll(terms, 0);
  if (untilted.mean >= target) return untilted;
  const onRung = (rung: number) => tiltAll(terms, 2 ** (rung / 2));
  let [low, high] = [-128, 0];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (onRung(middle).mean <= target) low = middle;
    else high = middle;
  }
  return onRung(low);
}
