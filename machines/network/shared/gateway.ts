import { assign, setup } from "xstate";
import { failOnAnyOther, narrow, present } from "../../core/chart.ts";
import { toSeconds } from "../../core/units.ts";
import type { ToLink, TrafficClass } from "../../protocol/link.ts";
import { NO_STREAM } from "../../protocol/message.ts";
import { addTo } from "../../protocol/statistic.ts";
import type { InWorld } from "../../protocol/world.ts";
import type { Inboxes } from "../inboxes.ts";
import { countersOf, networkStatistics } from "../statistics.ts";
import { generated, piecesOf } from "./feeds.ts";
import { type Feed, MEDIUM, type Report, SUB_PROTOCOLS } from "./messages.ts";
import { carrierOf, type Medium, TRAFFIC_CLASSES, timeToSend } from "./parameters.ts";

interface Input extends InWorld {
  readonly medium: Medium;
  readonly inboxes: Inboxes;
}

interface Context extends Input {
  /** Outages may overlap. */
  readonly outages: number;
}

const { counts } = networkStatistics;
const BY_CLASS = { tdm: countersOf("tdm"), rsv: countersOf("rsv"), cnt: countersOf("cnt") };

const handOver = ({ world, medium }: Context, traffic: TrafficClass, feed: Feed, streamId = NO_STREAM) =>
  world.send(SUB_PROTOCOLS[carrierOf(medium, traffic)], { type: "MAC_FEED", streamId, feed });

const tellTopClass = ({ world, medium }: Context, type: "MAC_SEIZE" | "MAC_YIELD") =>
  world.send(SUB_PROTOCOLS[carrierOf(medium, "tdm")], { type, streamId: NO_STREAM });

/** The medium as its users see it: messages go in, are shared out among the sub-protocols, and come out whole. */
export const gateway = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToLink | Report },
  guards: { isLastOutage: ({ context }) => context.outages === 1 },
  actions: {
    startLoad: ({ context, context: { world, medium } }) => {
      for (const traffic of TRAFFIC_CLASSES)
        if (medium[traffic].load > 0) handOver(context, traffic, generated(traffic, medium, world.random(traffic)));
    },
    cutUp: ({ context, event }) => {
      const { packet, streamId } = narrow(event, "LNK_PACKET");
      const { traffic } = present(packet.carriage, "carriage");
      handOver(
        context,
        traffic,
        piecesOf(packet, context.world.now(), context.medium, context.world.random("phase"), packet),
        streamId,
      );
    },
    account: ({ context: { world, medium }, event }) => {
      const { sent, startedAt, preemptions } = narrow(event, "MAC_SENT");
      const { traffic, arrivedAt, bits, deadline = medium[traffic].deadline, isSequel } = sent;
      world.observe({ kind: "work", arrivedAt, busy: timeToSend(medium, bits), bits });
      if (isSequel) return;
      addTo(world, BY_CLASS[traffic].packets);
      addTo(world, BY_CLASS[traffic].wait, toSeconds(startedAt - arrivedAt));
      if (startedAt - arrivedAt > deadline) addTo(world, BY_CLASS[traffic].misses);
      if (preemptions > 0) addTo(world, counts.preemptions, preemptions);
    },
    propagate: ({ context: { world, medium }, event }) => {
      const packet = narrow(event, "MAC_SENT").sent.completes;
      if (packet) world.send(MEDIUM, { type: "LNK_ARRIVE", streamId: packet.message.streamId, packet }, medium.delay);
    },
    deliver: ({ context, event }) => context.inboxes.receive(context.world, narrow(event, "LNK_ARRIVE").packet),
    countCollision: ({ context }) => addTo(context.world, counts.collisions),
    countOutage: assign({ outages: ({ context, event }) => context.outages + (event.type === "FLT_LNKDWN" ? 1 : -1) }),
    silence: ({ context }) => tellTopClass(context, "MAC_SEIZE"),
    restore: ({ context }) => tellTopClass(context, "MAC_YIELD"),
  },
}).createMachine({
  id: "sharedMedium",
  context: ({ input }) => ({ ...input, outages: 0 }),
  entry: "startLoad",
  initial: "up",
  states: {
    up: { on: { FLT_LNKDWN: { target: "down", actions: ["countOutage", "silence"] } } },
    down: {
      description: "An outage preempts every class. Packets wait, and none is lost.",
      on: {
        FLT_LNKDWN: { actions: "countOutage" },
        FLT_LNKUP: [
          { guard: "isLastOutage", target: "up", actions: ["countOutage", "restore"] },
          { actions: "countOutage" },
        ],
      },
    },
  },
  on: {
    LNK_PACKET: { actions: "cutUp" },
    MAC_SENT: { actions: ["account", "propagate"] },
    MAC_COLLIDED: { actions: "countCollision" },
    LNK_ARRIVE: { actions: "deliver" },
    ...failOnAnyOther,
  },
});
