import { sumOf } from "../../../core/sum.ts";
import type { Nanos } from "../../../core/units.ts";

/** Requests of one kind. */
export interface RequestShape {
  readonly write: boolean;
  readonly bits: number;
  /** Each continues the one before. */
  readonly isSequential: boolean;
}

/** The latency within which this share of the requests was done. */
export interface Quantile {
  readonly share: number;
  readonly time: Nanos;
}

export interface MeasuredRequests extends RequestShape {
  readonly iops: number;
  /** Rising. Empty if the benchmark kept no latencies. */
  readonly latencies: readonly Quantile[];
}

/** What a benchmark saw while it kept `depth` requests in flight, from so many threads. */
export interface Measurement {
  readonly depth: number;
  readonly threads: number;
  readonly requests: readonly MeasuredRequests[];
}

/** A kind of request, at a queue depth. */
export interface Condition extends RequestShape {
  readonly depth: number;
}

export type Sample = Condition & MeasuredRequests;

export const samplesOf = (measurements: readonly Measurement[]): Sample[] =>
  measurements.flatMap(({ depth, requests }) => requests.map((one) => ({ ...one, depth })));

export const iopsOf = ({ requests }: Measurement): number => sumOf(requests, ({ iops }) => iops);

/** How unlike two conditions are. A factor of e in size or in depth counts 1. */
export const distanceBetween = (a: Condition, b: Condition): number =>
  Math.hypot(Math.log(a.bits / b.bits), Math.log(a.depth / b.depth), a.isSequential === b.isSequential ? 0 : 3);

/** The condition nearest to this one that lies within the sizes and depths of the samples. */
export function withinRangeOf(samples: readonly Condition[], condition: Condition): Condition {
  const clamped = (key: "bits" | "depth") => {
    const values = samples.map((sample) => sample[key]);
    return Math.min(Math.max(...values), Math.max(Math.min(...values), condition[key]));
  };
  return { ...condition, bits: clamped("bits"), depth: clamped("depth") };
}
