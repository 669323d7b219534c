import { TRAFFIC_CLASSES } from "../../machines/network/shared/parameters.ts";
import { countersOf } from "../../machines/network/statistics.ts";
import type { TrafficClass } from "../../machines/protocol/link.ts";
import { plural, showCount, showProbability } from "../support/show.ts";

/** Misses come in bursts, so a run that keeps its target can scatter this far above it. */
const CLEARLY = { factor: 1.5, misses: 5 };

/** The classes on the shared medium that clearly missed more deadlines than they tolerate. */
export const missedTargets = (
  countOf: (name: string) => number,
  targetOf: (traffic: TrafficClass) => number,
): string[] =>
  TRAFFIC_CLASSES.flatMap((traffic) => {
    const [misses, packets] = [countOf(countersOf(traffic).misses.name), countOf(countersOf(traffic).packets.name)];
    if (misses <= CLEARLY.factor * targetOf(traffic) * packets + CLEARLY.misses) return [];
    const what = `${showCount(misses)} of ${plural(packets, `${traffic.toUpperCase()} packet`)} missed their deadline (${showProbability(misses / packets)})`;
    return `${what}, which exceeds the miss rate of ${showProbability(targetOf(traffic))}: lower the load, or lengthen Network.${traffic}.deadline`;
  });
