import tQuantile from "@stdlib/stats-base-dists-t-quantile";
import { sumOf } from "../../machines/core/sum.ts";
import { meanOf } from "./statistics.ts";

export interface Interval {
  readonly mean: number;
  readonly low: number;
  readonly high: number;
}

/** The mean of two or more independent values, with its 95 % interval by Student's t. */
export function confidenceInterval(values: readonly number[]): Interval {
  const mean = meanOf(values);
  const variance = sumOf(values, (value) => (value - mean) ** 2) / (values.length - 1);
  const half = tQuantile(0.975, values.length - 1) * Math.sqrt(variance / values.length);
  return { mean, low: mean - half, high: mean + half };
}
