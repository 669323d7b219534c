import { toSeconds } from "../core/units.ts";
import type { Medium } from "../protocol/message.ts";
import type { Observation } from "../protocol/observation.ts";
import type { ObservationOf, Sources, Statistics } from "../protocol/statistic.ts";
import { busyShare, counters, quantity, timeSeries, total } from "../protocol/statistic.ts";

/** The bits of the accesses that succeeded, on one medium or on both. */
const moved = (write: boolean, medium?: Medium): Sources => ({
  access: (access) =>
    access.write === write && !access.failed && (medium ?? access.medium) === access.medium && access.bits,
});

const trafficOf = (medium: Medium) => ({
  readBits: total("b", `Data read from ${medium}`, moved(false, medium)),
  writtenBits: total("b", `Data written to ${medium}`, moved(true, medium)),
});

const mediumOf = (observation: Observation) => `Server.${(observation as ObservationOf<"access">).medium}`;

export const storageStatistics = {
  server: {
    overloadedRounds: total("count", "Disk rounds that were overloaded, after the warm-up", {
      round: ({ overloaded, beganAt }, { warmup }) => overloaded && beganAt >= warmup,
    }),
    utilisation: busyShare("share", "The share of the time that the films' storage was busy", {
      access: ({ medium, busy }) => medium === "disk" && busy,
      accessUnfinished: ({ busy }) => busy,
    }),
    unwrittenBits: total("b", "Data handed to a volume that had lost too many drives to store it", {
      access: ({ failed, write, bits }) => failed && write && bits,
    }),
    lostCachedBits: total("b", "Data that a write-back cache had confirmed, and then could not store", {
      cachedDataLost: ({ bits }) => bits,
    }),
    stuckCachedBits: total("b", "Data that a write-back cache had been trying to store for over 10 s at the end", {
      cachedDataStuck: ({ bits }) => bits,
    }),
    disk: trafficOf("disk"),
    tape: trafficOf("tape"),
  },
  series: {
    readBits: timeSeries("b", "The size of each read from `Server.disk` or `Server.tape`", moved(false), mediumOf),
    writtenBits: timeSeries("b", "The size of each write to them", moved(true), mediumOf),
    roundNeedSeconds: timeSeries("s", "The time that each round needed of `Server.disk`", {
      round: ({ need }) => toSeconds(need),
    }),
  },
  counts: counters({
    hits: quantity("count", "Reads that a cache, or a drive's own cache, could answer"),
    misses: quantity("count", "Reads that a cache had to pass on"),
    waitSeconds: quantity(
      "s",
      "The time that NFS calls waited for a slot at the client, or for a thread at the server",
    ),
    seekSeconds: quantity("s", "The time that a drive spent seeking"),
  }),
} satisfies Statistics;
