import type { TrafficClass } from "../protocol/link.ts";
import type { Quantity, Statistics } from "../protocol/statistic.ts";
import { counters, quantity } from "../protocol/statistic.ts";

export const networkStatistics = {
  counts: counters({
    retransmissions: quantity(
      "count",
      "Packets that a link sent again, in whole or in part, or the stretches that a TCP sender did",
    ),
    lostPackets: quantity("count", "Best-effort packets that a link lost"),
    overflows: quantity("count", "TCP flights of which a link's full queue dropped a part"),
    timeouts: quantity("count", "Retransmission timeouts of a TCP sender"),
    collisions: quantity("count", "Collisions on the shared medium"),
    preemptions: quantity(
      "count",
      "Interruptions of a packet on the shared medium: by a higher class, an outage or the end of the TDM share",
    ),
    ...classCounts("tdm"),
    ...classCounts("rsv"),
    ...classCounts("cnt"),
  }),
} satisfies Statistics;

function classCounts<Class extends TrafficClass>(traffic: Class) {
  const packets = `${traffic.toUpperCase()} packets on the shared medium`;
  return {
    [`${traffic}Packets`]: quantity("count", packets),
    [`${traffic}WaitSeconds`]: quantity("s", `The sum of the waits of ${packets}`),
    [`${traffic}Misses`]: quantity("count", `${packets} that missed their deadline`),
  } as Record<`${Class}${"Packets" | "WaitSeconds" | "Misses"}`, Quantity>;
}

/** The counters of one class of traffic. */
export const countersOf = (traffic: TrafficClass) => ({
  packets: networkStatistics.counts[`${traffic}Packets`],
  wait: networkStatistics.counts[`${traffic}WaitSeconds`],
  misses: networkStatistics.counts[`${traffic}Misses`],
});
