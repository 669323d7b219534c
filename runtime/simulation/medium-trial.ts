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
const BLOCK_PACKETS = 48;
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

/** The share of the waits above the deadline. Back-off gives a tail like a power law, and queues an exponential one. */
function missRateOf(waits: readonly number[], deadline: number, backsOff: boolean) {
  const sorted = Float64Array.from(waits).sort().reverse();
  const shareOf = (count: number) => count / Math.max(1, sorted.length);
  const misses = sorted.filter((wait) => wait > deadline).length;
  const nearRank = Math.min(RANKS.near, sorted.length >> 1);
  const [near = 0, far = 0] = [sorted[nearRank], sorted[RANKS.far]];
  const scale = backsOff ? Math.log : (wait: number) => wait;
  const distance = (scale(deadline) - scale(far)) / (scale(far) - scale(near));
  const foreseen = misses < RANKS.far && distance > 0 ? RANKS.far * (RANKS.far / nearRank) ** distance : 0;
  return { counted: shareOf(misses), estimated: shareOf(Math.max(misses, foreseen)) };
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
      if (!target) return { counted: 0, estimated: 0 };
      // Packets that never got through have missed too, or will if they have waited for half of the trial.
      const due = rateOf(traffic) * (time - Math.min(target.deadline, time / 2));
      const stuck =
        Math.max(
          0,
          1 - (own.length + 4 * Math.sqrt(due) + BLOCK_PACKETS * sumOf(streams, ({ count }) => count)) / due,
        ) || 0;
      const { counted, estimated } = missRateOf(own, toSeconds(target.deadline), carrierOf(medium, traffic) === "cnt");
      return {
        counted: Math.max(stuck, counted) / target.missRate,
        estimated: Math.max(stuck, estimated) / target.missRate,
      };
    });
    excess = Math.max(...excesses.map(({ estimated }) => estimated));
    if (excesses.some(({ counted }) => counted > CLEARLY) || excess < 1 / CLEARLY) break;
  }
  return excess;
};
