import { largestThatFits } from "../../../machines/core/search.ts";
import { sumOf } from "../../../machines/core/sum.ts";
import type { Nanos } from "../../../machines/core/units.ts";
import type { MeasuredRequests, Quantile } from "../../../machines/storage/drive/measured/measurement.ts";
import { latencyAt } from "../../../machines/storage/drive/measured/spread.ts";
import type { Json } from "./documents.ts";
import { isJson } from "./documents.ts";

/** Before version 3, fio counted in microseconds. */
const KEYS = { clat_ns: 1, lat_ns: 1, clat: 1000, lat: 1000 };

const pairsIn = (table: unknown) =>
  Object.entries(isJson(table) ? table : {})
    .map(([key, value]) => [Number(key), Number(value)] as const)
    .filter(([key, value]) => key > 0 && value > 0 && key + value < Infinity)
    .sort(([a], [b]) => a - b);

function fromBins(bins: unknown): Quantile[] {
  const pairs = pairsIn(bins);
  const total = sumOf(pairs, ([, count]) => count);
  let below = 0;
  return pairs.map(([time, count]) => {
    below += count;
    return { share: below / total, time };
  });
}

/** The distribution in one direction's statistics: the percentiles, and beyond the last of them the bins of `json+`. */
export function latenciesIn(statistics: Json, requests: number): Quantile[] {
  for (const [key, unit] of Object.entries(KEYS)) {
    const kept = statistics[key];
    if (!isJson(kept)) continue;
    const listed = pairsIn(kept.percentile)
      .filter(([percent]) => percent <= 100)
      .map(([percent, time]) => ({ share: percent / 100, time }));
    const [first, last] = [listed[0]?.share ?? 1, listed.at(-1)?.share ?? 0];
    const bins = unit === 1 ? fromBins(kept.bins).filter(({ share }) => share < first || share > last) : [];
    const known = [...listed, ...bins].sort((a, b) => a.share - b.share);
    if (known.length === 0) continue;
    const longest = {
      share: Math.max(known.at(-1)?.share ?? 0, 1 - 1 / requests),
      time: Math.max(0, Number(kept.max) || 0),
    };
    let time = 0;
    return [
      { share: 0, time: Number(kept.min) || 0 },
      ...known,
      ...withGeometricStep(known.at(-1) as Quantile, longest),
    ].map((quantile) => {
      time = Math.max(time, quantile.time * unit);
      return { share: quantile.share, time };
    });
  }
  return [];
}

/** The longest latency is a single request's, so the way up to it bends. */
function withGeometricStep(from: Quantile, to: Quantile): Quantile[] {
  return [0.25, 0.5, 0.75, 1].map((step) => ({
    share: 1 - (1 - from.share) ** (1 - step) * (1 - to.share) ** step,
    time: from.time ** (1 - step) * to.time ** step,
  }));
}

export function meanLatencyIn(statistics: Json): Nanos | undefined {
  const means = (["lat_ns", "clat_ns", "lat", "clat"] as const).map((key) => {
    const kept = statistics[key];
    return isJson(kept) ? Number(kept.mean) * KEYS[key] : 0;
  });
  return means.find((mean) => mean > 0);
}

/** The latency within which this share of several kinds of request together was done. Nothing if one kind has none. */
export function latencyOfAll(kinds: readonly MeasuredRequests[], share: number): Nanos | undefined {
  if (kinds.some(({ latencies }) => latencies.length === 0)) return undefined;
  const ofEach = kinds.map(({ latencies }) => latencyAt(latencies, share));
  const shareWithin = (time: Nanos, { latencies }: MeasuredRequests) =>
    largestThatFits((step) => latencyAt(latencies, step / 1e6) <= time, 1, 1e6) / 1e6;
  const [least, most] = [Math.min(...ofEach), Math.max(...ofEach)];
  const isTooShort = (time: Nanos) => sumOf(kinds, (kind) => kind.iops * (shareWithin(time, kind) - share)) < 0;
  return least + largestThatFits((more) => isTooShort(least + more), 1, Math.floor(most - least));
}
