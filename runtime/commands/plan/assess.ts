import { buffered } from "../../../machines/capacity/admission/buffered.ts";
import type { Resource } from "../../../machines/capacity/service-queue.ts";
import { namesIn } from "../../../machines/core/parameter.ts";
import { sumOf } from "../../../machines/core/sum.ts";
import { toNanos } from "../../../machines/core/units.ts";
import { storeOf } from "../../../machines/studio.ts";
import { retainedBitsOf, streamsIn } from "../../../machines/workload/streams.ts";
import type { System } from "./system.ts";

export type TargetKey = `Target.${"glitchInterval" | "failedDrives" | "space" | "startup"}`;

/** How a system stands against its targets. */
export interface Assessment {
  /** The most streams of the mix that meet the glitch target, with `Target.failedDrives` failed. */
  readonly streams: number;
  /** What one more would run short of. */
  readonly bottleneck: Resource;
  /** Those that the scenario's `Streams` ask for, or 0. */
  readonly wanted: number;
  /** The most that also have the space for their recordings. */
  readonly carried: number;
  readonly space: { readonly usableBits: number; readonly neededBits: number };
  readonly startupSeconds: number;
  readonly unmet: readonly TargetKey[];
}

export function assess(system: System): Assessment {
  const { capacity, studio, startupSeconds } = system;
  const { target } = studio.settings;
  const streams = capacity.streams(buffered);
  const wanted = streamsIn(studio.streams);
  const usableBits = storeOf(studio).capacityBits;
  const retained = retainedBitsOf(studio.streams);
  const beside = Math.max(
    target.space,
    sumOf(studio.films, ({ film, onDisk }) => (onDisk ? film.bits : 0)),
  );
  const withSpace =
    usableBits < beside ? 0 : retained === 0 ? Infinity : Math.floor((wanted * (usableBits - beside)) / retained);
  const isMet: Record<TargetKey, boolean> = {
    "Target.glitchInterval": streams >= wanted,
    "Target.failedDrives": streams >= wanted || target.failedDrives === "0" || healthyStreamsOf(system) < wanted,
    "Target.space": withSpace >= wanted,
    "Target.startup": toNanos(startupSeconds) <= target.startup,
  };
  // If only the failed drives are in the way, they are the one to name.
  if (!isMet["Target.failedDrives"]) isMet["Target.glitchInterval"] = true;
  return {
    streams,
    bottleneck: capacity.shortageAt(streams + 1, buffered) ?? "disk",
    wanted,
    carried: Math.min(streams, withSpace),
    space: { usableBits, neededBits: retained + beside },
    startupSeconds,
    unmet: namesIn(isMet).filter((key) => !isMet[key]),
  };
}

export const healthyStreamsOf = (system: System): number =>
  (system.limits.guarded ? system.capacityOn(system.limits.healthy ?? system.limits.disk) : system.capacity).streams(
    buffered,
  );
