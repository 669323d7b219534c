import { assign, setup } from "xstate";
import { failOnAnyOther, narrow, present } from "../core/chart.ts";
import { Queue } from "../core/containers/queue.ts";
import { type Nanos, SECOND } from "../core/units.ts";
import type { ToLink } from "../protocol/link.ts";
import type { RunEnd } from "../protocol/message.ts";
import { type Address, NO_STREAM, type Wake } from "../protocol/message.ts";
import { addTo } from "../protocol/statistic.ts";
import type { Alarm, InWorld } from "../protocol/world.ts";
import { networkStatistics } from "./statistics.ts";

export const FRAME_BITS = 1500 * 8;

export interface LinkSettings {
  readonly rate: number;
  readonly delay: Nanos;
  /** A packet's further delay is uniform between nothing and this. */
  readonly jitter: Nanos;
  /** The chance that a frame is lost, for whatever cause. */
  readonly frameLoss: number;
  readonly queueBits: number;
  readonly retransmit: Nanos;
}

export const frameLossAt = (bitErrorRate: number): number => -Math.expm1(FRAME_BITS * Math.log1p(-bitErrorRate));

interface Input extends InWorld {
  readonly self: Address<ToLink>;
  readonly link: LinkSettings;
}

type Offer = Extract<ToLink, { type: "LNK_PACKET" }>;

interface Context extends Input {
  readonly alarm: Alarm;
  /** The oldest is on the wire. */
  readonly queue: Queue<{ readonly offer: Offer; readonly arrivedAt: Nanos; startedAt: Nanos }>;
  readonly queuedBits: number;
  /** Outages may overlap. */
  readonly outages: number;
}

const offerIn = (event: ToLink | Wake | RunEnd) => narrow(event, "LNK_PACKET");
const oldest = ({ queue }: Context) => present(queue.peek(), "packet");
const timeToSend = (context: Context): Nanos => Math.floor((oldest(context).offer.length * SECOND) / context.link.rate);

function lose({ world, self, link }: Context, offer: Offer, length: number): void {
  addTo(world, networkStatistics.counts[offer.packet.reliable ? "retransmissions" : "lostPackets"]);
  if (offer.packet.reliable) world.send(self, { ...offer, length }, link.retransmit);
  else offer.packet.end(world, false);
}

/** Steps from one lost frame to the next, so that a long packet on a good link costs one draw. */
function lostBitsOf({ world, link }: Context, length: number): number {
  if (link.frameLoss === 0) return 0;
  const framesUntilLoss = () => 1 + Math.floor(Math.log(1 - world.random("loss")()) / Math.log1p(-link.frameLoss));
  let lost = 0;
  for (let frame = framesUntilLoss(); frame <= Math.ceil(length / FRAME_BITS); frame += framesUntilLoss()) lost++;
  return Math.min(length, lost * FRAME_BITS);
}

/** One direction of a cable, with the queue before it. It carries NFS and the viewers' traffic alike. */
export const link = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToLink | Wake | RunEnd },
  guards: {
    hasPacket: ({ context }) => context.queue.length > 0,
    hasMore: ({ context }) => context.queue.length > 1,
    hasRoom: ({ context, event }) => context.queuedBits + offerIn(event).length <= context.link.queueBits,
    isReliable: ({ event }) => offerIn(event).packet.reliable,
    isLastOutage: ({ context }) => context.outages === 1,
  },
  actions: {
    enqueue: ({ context, event }) =>
      context.queue.push({ offer: offerIn(event), arrivedAt: context.world.now(), startedAt: Infinity }),
    countIn: assign({ queuedBits: ({ context, event }) => context.queuedBits + offerIn(event).length }),
    countOut: assign({ queuedBits: ({ context }) => context.queuedBits - oldest(context).offer.length }),
    turnAway: ({ context, event }) => lose(context, offerIn(event), offerIn(event).length),
    transmit: ({ context, context: { world, alarm } }) => {
      oldest(context).startedAt = world.now();
      alarm.set(world.now() + timeToSend(context));
    },
    reportUnfinished: ({ context: { world, queue, outages } }) => {
      for (const { arrivedAt, startedAt } of queue)
        world.observe({
          kind: "workUnfinished",
          arrivedAt,
          busy: outages > 0 ? 0 : Math.max(0, world.now() - startedAt),
        });
    },
    interrupt: ({ context }) => context.alarm.clear(),
    passOn: ({ context, context: { world, self, link, queue } }) => {
      const { offer, arrivedAt } = oldest(context);
      const { streamId, packet, hop, length } = offer;
      world.observe({ kind: "work", arrivedAt, busy: timeToSend(context), bits: length });
      queue.shift();
      const lostBits = lostBitsOf(context, length);
      if (lostBits > 0) return lose(context, offer, lostBits);
      const delay = link.delay + (link.jitter > 0 ? Math.floor(world.random("jitter")() * link.jitter) : 0);
      const next = packet.route[hop + 1];
      if (next) world.send(next, { ...offer, hop: hop + 1, length: packet.length }, delay);
      else world.send(self, { type: "LNK_ARRIVE", streamId, packet }, delay);
    },
    handOver: ({ context, event }) => narrow(event, "LNK_ARRIVE").packet.end(context.world, true),
    countOutage: assign({ outages: ({ context, event }) => context.outages + (event.type === "FLT_LNKDWN" ? 1 : -1) }),
  },
}).createMachine({
  id: "link",
  context: ({ input }) => ({
    ...input,
    alarm: input.world.alarm({ type: "WAKE", streamId: NO_STREAM }),
    queue: new Queue(),
    queuedBits: 0,
    outages: 0,
  }),
  initial: "idle",
  states: {
    idle: { on: { LNK_PACKET: { target: "sending", actions: ["enqueue", "countIn"] } } },
    sending: {
      entry: "transmit",
      exit: "interrupt",
      on: {
        LNK_PACKET: [{ guard: "hasRoom", actions: ["enqueue", "countIn"] }, { actions: "turnAway" }],
        WAKE: [
          { guard: "hasMore", actions: ["countOut", "passOn", "transmit"] },
          { target: "idle", actions: ["countOut", "passOn"] },
        ],
      },
    },
    down: {
      description: "Reliable packets wait, as their senders would keep trying. The rest are lost.",
      on: {
        LNK_PACKET: [{ guard: "isReliable", actions: ["enqueue", "countIn"] }, { actions: "turnAway" }],
        FLT_LNKUP: [{ guard: "isLastOutage", target: "restored", actions: "countOutage" }, { actions: "countOutage" }],
      },
    },
    restored: { always: [{ guard: "hasPacket", target: "sending" }, { target: "idle" }] },
  },
  on: {
    LNK_ARRIVE: { actions: "handOver" },
    FLT_LNKDWN: { target: ".down", actions: "countOutage" },
    RUN_END: { actions: "reportUnfinished" },
    ...failOnAnyOther,
  },
});
