import { DIRECTORY } from "../protocol/addresses.ts";
import type { ObservationOf, Sources, Statistics } from "../protocol/statistic.ts";
import { AFTER_WARMUP, each, highest, latest, timeAverage, timeSeries, total } from "../protocol/statistic.ts";
import { childId } from "../protocol/stream-manager.ts";

const reservations: Sources = { reservations: ({ streams }) => streams };

const copies = (outcome: ObservationOf<"copy">["outcome"], help: string) =>
  total("count", help, { copy: (copy) => copy.outcome === outcome });

export const serverStatistics = {
  server: {
    starvedBlocks: total(
      "count",
      "Blocks that were late because GCTL had not read them in time",
      { starved: each },
      AFTER_WARMUP,
    ),
    meanStreams: timeAverage("count", "The mean number of reservations, tape copies included", reservations),
    peakStreams: highest("count", "The most reservations at once", reservations),
    reservedStreams: latest("count", "The reservations in force at the end", reservations),
    // Clients' streams and copies alike have a child in the directory manager.
    openStreams: latest("count", "The streams that were open at the end", {
      children: ({ count }, { source }) => (source === DIRECTORY ? count : undefined),
    }),
    peakMemoryBits: highest("b", "The most memory that the FIFOs had at once", {
      reservations: ({ memoryBits }) => memoryBits,
    }),
    discardedBits: total("b", "Data that was read ahead, and dropped when the viewer jumped or left", {
      discarded: ({ bits }) => bits,
    }),
    copies: {
      started: copies("started", "Copies between tape and disk that began"),
      finished: copies("finished", "Copies that were completed"),
      rejected: copies("rejected", "Copies that were refused"),
      failed: copies("failed", "Copies that ended with an error"),
    },
    timedOut: total("count", "Connections that the server closed because their client had fallen silent", {
      streamFailed: ({ timedOut }) => timedOut,
    }),
    evictions: total("count", "Films that left the disk to make room", { evicted: each }),
  },
  series: {
    streams: timeSeries("count", "The reservations of `Server.admission`", reservations),
    fillBits: timeSeries(
      "b",
      "The level of the FIFO of `Server.memory/stream-n`",
      { fifo: ({ fillBits }) => fillBits },
      (observation, source) => `${source}/${childId((observation as ObservationOf<"fifo">).streamId)}`,
    ),
  },
} satisfies Statistics;
