import { toSeconds } from "../../../machines/core/units.ts";
import { waitOf } from "../../../machines/network/shared/analysis/classes.ts";
import { AdmissibleRegion } from "../../../machines/network/shared/analysis/region.ts";
import { tailAt } from "../../../machines/network/shared/analysis/wait.ts";
import { type Medium, packetTime } from "../../../machines/network/shared/parameters.ts";
import type { TrafficClass } from "../../../machines/protocol/link.ts";
import type { Analytic, RegionTable } from "./result.ts";

const LOADS = Array.from({ length: 19 }, (_, step) => (step + 1) / 20);
const DEADLINES_IN_PACKETS = [1, 2, 5, 10, 20, 50, 100];

export function analyse(medium: Medium, traffic: TrafficClass): Analytic {
  const wait = waitOf(medium, traffic);
  if (!wait) return { unstable: true, meanWaitSeconds: null, missRate: null, tail: null };
  const unit = toSeconds(packetTime(medium));
  const deadline = medium[traffic].deadline / packetTime(medium);
  const tail = wait.tail();
  return {
    unstable: false,
    meanWaitSeconds: wait.mean() * unit,
    missRate: wait.missRate(deadline),
    tail: tail
      ? { amplitude: tail.amplitude, decayPerSecond: tail.decay / unit, missRate: tailAt(tail, deadline) }
      : null,
  };
}

export function regionTable(medium: Medium, traffic: TrafficClass): RegionTable {
  const region = new AdmissibleRegion(medium, traffic);
  const deadlines = DEADLINES_IN_PACKETS.map((packets) => packets * packetTime(medium));
  return {
    loads: LOADS,
    deadlineSeconds: deadlines.map(toSeconds),
    missRates: LOADS.map((load) => deadlines.map((deadline) => region.missRate(load, deadline))),
  };
}
