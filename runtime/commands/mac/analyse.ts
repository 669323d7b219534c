import { toSeconds } from "../../../machines/core/units.ts";
import { waitOf } from "../../../machines/network/shared/analysis/classes.ts";
import { tailAt } from "../../../machines/network/shared/analysis/wait.ts";
import { carrierOf, type Medium, packetTime } from "../../../machines/network/shared/parameters.ts";
import type { TrafficClass } from "../../../machines/protocol/link.ts";
import type { Analytic, RegionTable } from "./result.ts";

const LOADS = Array.from({ length: 19 }, (_, step) => (step + 1) / 20);
const DEADLINES_IN_PACKETS = [1, 2, 5, 10, 20, 50, 100];

export function analyse(medium: Medium, traffic: TrafficClass): Analytic {
  const wait = waitOf(medium, traffic);
  const isLowerBound = carrierOf(medium, traffic) === "cnt" && medium.nodes > 1;
  if (!wait)
    return { unstable: true, meanWaitSeconds: null, missRate: null, upperBound: null, tail: null, isLowerBound };
  const unit = toSeconds(packetTime(medium));
  const deadline = medium[traffic].deadline / packetTime(medium);
  const tail = wait.tail();
  return {
    unstable: false,
    meanWaitSeconds: wait.mean() * unit,
    missRate: wait.missRate(deadline),
    upperBound: wait.upperBound(deadline),
    isLowerBound,
    tail: tail
      ? { amplitude: tail.amplitude, decayPerSecond: tail.decay / unit, missRate: tailAt(tail, deadline) }
      : null,
  };
}

export function regionTable(medium: Medium, traffic: TrafficClass): RegionTable {
  const deadlines = DEADLINES_IN_PACKETS.map((packets) => packets * packetTime(medium));
  return {
    loads: LOADS,
    deadlineSeconds: deadlines.map(toSeconds),
    missRates: LOADS.map((load) => waitOf(medium, traffic, load)).map((wait) =>
      DEADLINES_IN_PACKETS.map((deadline) => wait?.missRate(deadline) ?? null),
    ),
  };
}
