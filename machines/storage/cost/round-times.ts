import type { StoragePart } from "../../capacity/service-queue.ts";
import { present } from "../../core/chart.ts";
import { remembered } from "../../core/containers/remembered.ts";
import type { Random } from "../../core/random.ts";
import { sumOf } from "../../core/sum.ts";
import type { Nanos } from "../../core/units.ts";
import { SECOND } from "../../core/units.ts";
import type { SampleRequest } from "./sample-requests.ts";
import { accessesOf } from "./sample-requests.ts";
import type { Setting } from "./setting.ts";
import type { SharedPart } from "./trial.ts";
import { SHARED_PARTS, Trial } from "./trial.ts";

/** What each of some requests costs of a round, in their order. */
export interface RoundTimes {
  /** For each of the busiest drives, or else for the one part that is busier than they are. */
  readonly times: Float64Array[];
  readonly part: StoragePart;
  /** The same requests without their waiting, which in a backlog other work fills. */
  readonly pure: {
    readonly drives: Float64Array[];
    readonly shared: Record<SharedPart, Float64Array>;
    /** What the drives waited for each request, on average. */
    readonly waited: Nanos;
    /** NFS had more requests than it can have in flight, so no later one could fill the waits. */
    readonly isWindowBound: boolean;
    readonly meanDriveBits: number;
    readonly meanAccesses: number;
  };
}

/** The means of the two directions differ by up to this much through the sampling alone. */
const CHANCE_RATIO = 1.15;
/** A few requests are always answered from a drive's cache. */
const NEARLY_ALL = 0.9;

export const meanOf = (times: Float64Array): number => times.reduce((sum, time) => sum + time, 0) / times.length;

/**
 * Times requests, `perRound` at a time. Each also pays its share of the time for which the busiest part had to wait
 * for others. They lie in all files, for the sake of the seeks, so their transfers are then corrected to `places`.
 */
export function roundTimesOf(
  setting: Setting,
  requests: readonly SampleRequest[],
  { perRound, places, random }: { perRound: number; places: readonly number[]; random: Random },
): RoundTimes {
  const trial = new Trial(setting, requests, perRound, random);
  const corrections = correctionsOf(setting, requests, places, random);
  const drives = setting.raid.busiest(setting.lost).map((index) => {
    const { busy, span } = present(trial.drives[index], "such drive");
    const own = busy.map((time, at) => (time > 0 ? Math.max(0, time + (corrections[index]?.[at] ?? 0)) : 0));
    return { own, waited: Math.max(0, (span + trial.tail) / requests.length - meanOf(busy)) };
  });
  const onDrives = sumOf(drives, ({ own }) => meanOf(own)) / drives.length;
  const [part = "controller"] = SHARED_PARTS.toSorted((a, b) => meanOf(trial.shared[b]) - meanOf(trial.shared[a]));
  const shared = trial.shared[part];
  const waited = sumOf(drives, (drive) => drive.waited) / drives.length;
  const timesWith = (waits: boolean) =>
    evenedOut(
      drives.map((drive) => atCostlierDirection(withShareOf(waits ? drive.waited : 0, drive.own), perRound)),
      setting,
    );
  const pure = {
    drives: timesWith(false),
    shared: trial.shared,
    waited,
    isWindowBound: trial.wasWindowFull,
    meanAccesses: sumOf(requests, (request) => accessesOf(request).length) / requests.length,
    meanDriveBits:
      sumOf(requests, (request) => sumOf(accessesOf(request), ({ length }) => length)) /
      requests.length /
      setting.raid.disks,
  };
  if (meanOf(shared) > onDrives)
    return { part, pure, times: [withShareOf(trial.span / requests.length - meanOf(shared), shared)] };
  return { part: pure.isWindowBound && waited > onDrives ? "storage network" : "disk", pure, times: timesWith(true) };
}

/** Mirrors take turns. If every request comes to them, that evens out within a round and leaves nothing to chance. */
function evenedOut(times: Float64Array[], { raid: { copies }, lost }: Setting): Float64Array[] {
  if (copies === 1 || lost.size > 0) return times;
  const byGroup = new Map<number, Float64Array>();
  const even = times.map((own, drive) => {
    const first = drive - (drive % copies);
    const mirrors = times.slice(first, first + copies);
    return remembered(byGroup, first, () =>
      own.map((_, at) => sumOf(mirrors, (other) => other[at] as number) / copies),
    );
  });
  return even.every((own) => own.filter((time) => time > 0).length > NEARLY_ALL * own.length) ? even : times;
}

function withShareOf(meanWait: Nanos, times: Float64Array): Float64Array {
  const stretch = 1 + (meanWait / meanOf(times) || 0);
  return times.map((time) => (time > 0 ? time * stretch : 0));
}

/** By drive and request. */
function correctionsOf(
  { drive: { figures }, raid, isRandom }: Setting,
  requests: readonly SampleRequest[],
  places: readonly number[],
  random: Random,
) {
  const perBitAt = (place: number, write: boolean) => SECOND / figures.bitRateAt(place, write);
  const meanPerBit = [false, true].map((write) => sumOf(places, (place) => perBitAt(place, write)) / places.length);
  const corrections = Array.from({ length: raid.disks }, () => new Float64Array(requests.length));
  for (const [at, request] of requests.entries()) {
    const place = places[Math.floor(random() * places.length)] as number;
    for (const { drive, offset, length, write } of accessesOf(request)) {
      const perBit = isRandom ? perBitAt(place, write) : (meanPerBit[Number(write)] as number);
      ((corrections[drive] as Float64Array)[at] as number) +=
        length * (perBit - perBitAt(offset / figures.capacityBits, write));
    }
  }
  return corrections;
}

/**
 * A head that sweeps inward meets a scattered file backwards, and pays more for it. That strikes all streams of every
 * other round together, so those rounds set the cost.
 */
function atCostlierDirection(times: Float64Array, perRound: number): Float64Array {
  const sideOf = (index: number) => Math.floor(index / perRound) % 2;
  const means = [0, 1].map((side) => meanOf(times.filter((_, index) => sideOf(index) === side))) as [number, number];
  const costlier = Math.max(...means);
  const isChance = !(costlier > CHANCE_RATIO * Math.min(...means)) || Math.min(...means) === 0;
  return isChance ? times : times.map((time, index) => (time * costlier) / (means[sideOf(index)] as number));
}
