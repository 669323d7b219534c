import { sumOf } from "../../../core/sum.ts";
import type { Nanos } from "../../../core/units.ts";
import { SECOND } from "../../../core/units.ts";
import type { Condition, Measurement } from "./measurement.ts";
import { distanceBetween, samplesOf, withinRangeOf } from "./measurement.ts";
import type { Speed } from "./speed-law.ts";
import { fitLaw } from "./speed-law.ts";

/** Assumed where no write was measured. */
const WRITE_FACTOR = 2;
/** The law's error at one condition tells of its error up to about this distance. */
const REACH = 1.5;
/** Keeps measurements that contradict each other from pulling the correction apart. */
const SCATTER = 0.01;
const SWEEPS = 200;

/** The weights with which these symmetric equations hold, by Gauss and Seidel. */
function solve(rows: readonly (readonly number[])[], wanted: readonly number[]): number[] {
  const weights = wanted.map(() => 0);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const [index, row] of rows.entries()) {
      const reached = row.reduce((sum, factor, at) => sum + factor * (weights[at] as number), 0);
      (weights[index] as number) += ((wanted[index] as number) - reached) / (row[index] as number);
    }
  }
  return weights;
}

/**
 * A device's speed under any condition: a fitted law, corrected so that it passes through the measurements (kriging).
 * Beyond them the correction stays as it is at their edge, and far larger requests get no more than the best throughput that was seen.
 */
export function fitSpeed(measurements: readonly Measurement[]): Speed {
  const law = fitLaw(measurements);
  const mixes = measurements.map((measurement) => {
    const samples = samplesOf([measurement]);
    const work = sumOf(samples, (sample) => sample.iops * law.speed(sample));
    const parts = samples.map((sample) => ({ sample, share: (sample.iops * law.speed(sample)) / work }));
    return { parts, error: Math.log(SECOND / work) };
  });
  type Mix = (typeof mixes)[number];
  const likeness = ({ parts }: Mix, condition: Condition) =>
    sumOf(parts, ({ sample, share }) =>
      sample.write === condition.write ? share * Math.exp(-distanceBetween(sample, condition) / REACH) : 0,
    );
  const weights = solve(
    mixes.map((a) =>
      mixes.map((b) => sumOf(b.parts, ({ sample, share }) => share * likeness(a, sample)) + (a === b ? SCATTER : 0)),
    ),
    mixes.map(({ error }) => error),
  );
  const samples = samplesOf(measurements);

  return function speed(condition): Nanos {
    const own = samples.filter(({ write }) => write === condition.write);
    if (own.length === 0)
      return speed({ ...condition, write: !condition.write }) * (condition.write ? WRITE_FACTOR : 1);
    const nearest = withinRangeOf(own, condition);
    const correction = mixes.reduce((sum, mix, index) => sum + (weights[index] as number) * likeness(mix, nearest), 0);
    const least = Math.min(condition.bits, 2 * (condition.bits - nearest.bits)) * law.leastPerBit(condition.write);
    return Math.max(law.speed(condition) * Math.exp(correction), least);
  };
}
