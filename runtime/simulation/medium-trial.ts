import type { Random } from "../../machines/core/random.ts";
import { fixedRandom } from "../../machines/core/random.ts";
import { sumOf } from "../../machines/core/sum.ts";
import { toSeconds } from "../../machines/core/units.ts";
import { piecesOf } from "../../machines/network/shared/feeds.ts";
import { packetRateOf } from "../../machines/network/shared/lengths.ts";
import { sharedComponents } from "../../machines/network/shared/medium.ts";
import type { Feed, ToSubProtocol } from "../../machines/network/shared/messages.ts";
import { MEDIUM, SUB_PROTOCOLS } from "../../machines/network/shared/messages.ts";
import type { MediumTrial, TrialStreams } from "../../machines/network/shared/miss-rates.ts";
import type { Medium } from "../../machines/network/shared/parameters.ts";
import { carrierOf, clientStation, packetTime, TRAFFIC_CLASSES } from "../../machines/network/shared/parameters.ts";
import { countersOf } from "../../machines/network/statistics.ts";
import type { TrafficClass } from "../../machines/protocol/link.ts";
import { NO_STREAM } from "../../machines/protocol/message.ts";
import { Kernel } from "../kernel/kernel.ts";
import { LONGEST_RUN } from "../support/quantity.ts";

/** A trial ends early, after so many packets, if its outcome is clear by then. */
const STAGES = [8000, 30_000, 100_000];
const CLEARLY = 8;
/** Streams take new phases after so many packets each. */
const BLOCK_PACKETS = 16;
/** Where misses are too few to count, the tail is followed on from the waits of these ranks. */
const RANKS = { near: 150, far: 15 };

function* streamFeed(medium: Medium, { traffic, isInbound, load }: TrialStreams, id: number, random: Random): Feed {
  const client = clientStation(medium, id);
  const spread = Math.round((BLOCK_PACKETS * packetTime(medium)) / load);
  const block = {
    length: BLOCK_PACKETS * medium.packet,
    carriage: { traffic, client, station: isInbound ? client : 0, spread },
  };
  for (let from = 0; ; from += spread) yield* piecesOf(block, from, medium, random);
}

/** The share of the waits above the deadline. A power law errs on the safe side for lighter tails. */
function missRateOf(waits: readonly number[], deadline: number): number {
  const sorted = Float64Array.from(waits).sort().reverse();
  const misses = sorted.filter((wait) => wait > deadline).length;
  const [near = 0, far = 0] = [sorted[Math.min(RANKS.near, sorted.length >> 1)], sorted[RANKS.far]];
  if (misses >= RANKS.far || far === 0) return misses / Math.max(1, sorted.length);
  const power = Math.log(Math.min(RANKS.near, sorted.length >> 1) / RANKS.far) / Math.log(far / near);
  return Math.max(misses, RANKS.far * (far < deadline ? (far / deadline) ** power : 0) || 0) / sorted.length;
}

export const tryMedium: MediumTrial = (medium, streams, targets) => {
  const kernel = new Kernel(0, {
    note(_at, _source, observation) {
      if (observation.kind === "count") waits.get(observation.name)?.push(observation.amount);
    },
  });
  const waits = new Map(TRAFFIC_CLASSES.map((traffic) => [countersOf(traffic).wait.name, [] as number[]]));
  kernel.start({ name: "Trial", components: sharedComponents(medium) });
  const random = fixedRandom("trial");
  for (const [id, kind] of streams.flatMap((kind) => Array<TrialStreams>(kind.count).fill(kind)).entries()) {
    const feed = streamFeed(medium, kind, id, random);
    const message: ToSubProtocol = { type: "MAC_FEED", streamId: NO_STREAM, feed };
    kernel.portAt(MEDIUM).send(SUB_PROTOCOLS[carrierOf(medium, kind.traffic)], message);
  }
  const rateOf = (traffic: TrafficClass) =>
    packetRateOf(medium, traffic) +
    sumOf(streams, (kind) => (kind.traffic === traffic ? (kind.count * kind.load) / packetTime(medium) : 0));

  let excess = 0;
  for (const packets of STAGES) {
    const time = Math.ceil(packets / sumOf(TRAFFIC_CLASSES, rateOf));
    kernel.runUntil(Math.min(time, LONGEST_RUN));
    const excesses = TRAFFIC_CLASSES.map((traffic) => {
      const [target, own = []] = [targets[traffic], waits.get(countersOf(traffic).wait.name)];
      if (!target) return 0;
      // Packets that never got through have missed too.
      const due = rateOf(traffic) * (time - target.deadline);
      const stuck =
        Math.max(
          0,
          1 - (own.length + 4 * Math.sqrt(due) + BLOCK_PACKETS * sumOf(streams, ({ count }) => count)) / due,
        ) || 0;
      return Math.max(stuck, missRateOf(own, toSeconds(target.deadline))) / target.missRate;
    });
    excess = Math.max(...excesses);
    if (excess > CLEARLY || excess < 1 / CLEARLY) break;
  }
  return excess;
};
