import type { Work } from "../../capacity/service-queue.ts";
import { sumOf } from "../../core/sum.ts";
import type { Nanos } from "../../core/units.ts";
import { SECOND } from "../../core/units.ts";
import { CostCurve } from "./cost-curve.ts";
import type { RoundTimes } from "./round-times.ts";
import { meanOf } from "./round-times.ts";
import type { RequestKind } from "./sampler.ts";
import { meanTimeOf } from "./sampler.ts";
import type { Setting } from "./setting.ts";
import type { SharedPart } from "./trial.ts";
import { SHARED_PARTS } from "./trial.ts";

/** What a request takes of each part of the storage in the long run. `window` is NFS's limit on the calls in flight. */
export type SteadyWork = Readonly<Record<"disk" | "window" | SharedPart, Work>>;

/** `sizes` are those of the requests that were timed. */
export function steadyWorkOf(
  setting: Setting,
  { places, write }: RequestKind,
  sizes: readonly number[],
  times: RoundTimes,
): SteadyWork {
  const { drives, shared, waited, isWindowBound, meanDriveBits, meanAccesses } = times.pure;
  const { figures } = setting.drive;
  const meanSize = sumOf(sizes, Number) / sizes.length;
  const bySize = (time: Nanos) => ({ fixed: 0, perBit: time / meanSize || 0 });
  const { fixed, perBit, variance } = new CostCurve(sizes, drives);
  const transfers = Float64Array.from(places, (place) => (meanDriveBits * SECOND) / figures.bitRateAt(place, write));
  const lastingVariance = setting.isRandom ? meanOf(transfers.map((time) => (time - meanOf(transfers)) ** 2)) : 0;
  const isShared = SHARED_PARTS.some((part) => meanOf(shared[part]) > fixed + perBit * meanSize);
  // A request waits for the slowest of its accesses.
  const stallsIn = (roundWork: Nanos) =>
    figures
      .stallsOf?.((meanDriveBits * setting.raid.disks) / meanAccesses || 0, write, roundWork)
      .map(({ chance, time }) => ({ chance: Math.min(1, chance * meanAccesses), time })) ?? [];
  return {
    disk: { fixed, perBit, variance, lastingVariance, stallsIn, lag: isShared || write ? 0 : waited },
    window: bySize(isWindowBound && !isShared ? meanTimeOf(times) : 0),
    "storage network": bySize(meanOf(shared["storage network"])),
    controller: bySize(meanOf(shared.controller)),
    "file system": bySize(meanOf(shared["file system"])),
  };
}
