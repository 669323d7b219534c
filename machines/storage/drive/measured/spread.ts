import { lastAtOrBelow } from "../../../core/containers/bisect.ts";
import { sumOf } from "../../../core/sum.ts";
import type { Nanos } from "../../../core/units.ts";
import type { Condition, Measurement, Quantile } from "./measurement.ts";
import { distanceBetween, samplesOf, withinRangeOf } from "./measurement.ts";
import type { Speed } from "./speed-law.ts";

/** The shares at which a distribution is kept. Between them it is a straight line. */
const SHARES = [
  0, 0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.93, 0.95, 0.97, 0.98, 0.99, 0.995, 0.999, 0.9995,
  0.9999, 0.99999, 0.999999, 1,
];
/** No request is done in less than this share of the mean. */
const QUICKEST = 0.001;

const SHARES_AS_QUANTILES = SHARES.map((share) => ({ share }));

/** A straight line between the neighbouring points. */
function valueAt<Point extends { readonly share: number }>(
  points: readonly Point[],
  share: number,
  value: (at: number) => number,
): number {
  const below = lastAtOrBelow(points.length, (at) => (points[at] as Point).share, share);
  const [low, high] = [points[below], points[below + 1]];
  if (!low || !high) return value(Math.max(0, below));
  return value(below) + ((value(below + 1) - value(below)) * (share - low.share)) / (high.share - low.share);
}

export const latencyAt = (quantiles: readonly Quantile[], share: number): Nanos =>
  valueAt(quantiles, share, (at) => (quantiles[at] as Quantile).time);

const meanOver = (values: readonly number[]) =>
  SHARES.slice(1).reduce(
    (sum, share, at) =>
      sum + ((share - (SHARES[at] as number)) * ((values[at] as number) + (values[at + 1] as number))) / 2,
    0,
  );

/** How latencies scatter, as multiples of their mean. */
export class Spread {
  private readonly multiples: readonly number[];

  constructor(latencyAt: (share: number) => number) {
    const latencies = SHARES.map(latencyAt);
    const mean = meanOver(latencies);
    this.multiples = latencies.map((latency) => latency / mean);
  }

  at(share: number): number {
    return valueAt(SHARES_AS_QUANTILES, share, (at) => this.multiples[at] as number);
  }

  /** Of a request that has `turns` chances to meet a delay, and whose mean is `longer` times this one's. */
  stretched(turns: number, longer: number): Spread {
    const worstAt = (share: number) => this.at(share ** (1 / turns));
    const rest = longer - meanOver(SHARES.map(worstAt));
    return new Spread((share) => Math.max(QUICKEST * longer, rest + worstAt(share)));
  }
}

/**
 * The spread under any condition, from the measurements nearest to it. Beyond the deepest and the largest, the delays
 * stay as long as they were there, and a longer request meets more of them.
 */
export function fitSpread(measurements: readonly Measurement[], speed: Speed): (condition: Condition) => Spread {
  const all = samplesOf(measurements)
    .filter(({ latencies }) => latencies.length > 0)
    .map((sample) => ({ ...sample, spread: new Spread((share) => Math.max(1, latencyAt(sample.latencies, share))) }));

  return (condition) => {
    const own = all.filter(({ write }) => write === condition.write);
    const samples = own.length > 0 ? own : all;
    if (samples.length === 0) return new Spread(() => 1);
    const nearest = withinRangeOf(samples, condition);
    const weighted = samples.map((sample) => ({
      ...sample,
      weight: 1 / (distanceBetween(sample, nearest) ** 3 + 1e-9),
    }));
    const total = sumOf(weighted, ({ weight }) => weight);
    const spread = new Spread((share) =>
      Math.exp(sumOf(weighted, ({ spread, weight }) => weight * Math.log(spread.at(share))) / total),
    );
    const turns = speed({ ...nearest, bits: condition.bits }) / speed(nearest);
    const longer = (speed(condition) * condition.depth) / (speed(nearest) * nearest.depth);
    return spread.stretched(Math.max(1, turns), Math.max(1, longer));
  };
}
