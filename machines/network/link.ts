import { assign, setup } from "xstate";
import { failOnAnyOther, narrow, present } from "../core/chart.ts";
import { type Nanos, SECOND, toSeconds } from "../core/units.ts";
import type { ToLink, Train } from "../protocol/link.ts";
import type { Message, RunEnd } from "../protocol/message.ts";
import { type Address, NO_STREAM, type Wake } from "../protocol/message.ts";
import { addTo } from "../protocol/statistic.ts";
import type { Alarm, InWorld } from "../protocol/world.ts";
import type { Inboxes } from "./inboxes.ts";
import type { Offer } from "./link-queue.ts";
import { LinkQueue } from "./link-queue.ts";
import type { LinkSettings } from "./link-settings.ts";
import { FRAME_BITS, framesBeforeLoss } from "./link-settings.ts";
import { networkStatistics } from "./statistics.ts";

interface Input extends InWorld {
  readonly self: Address<ToLink>;
  readonly link: LinkSettings;
  readonly inboxes: Inboxes;
}

interface Context extends Input {
  readonly alarm: Alarm;
  readonly queue: LinkQueue;
  /** Outages may overlap. */
  readonly outages: number;
}

type PacketOffer = Extract<Offer, { type: "LNK_PACKET" }>;
type FlightOffer = Extract<Offer, { type: "LNK_FLIGHT" }>;

/** A full queue drops frames, and not a whole window. */
const MOST_DROPPED = 0.5;

const offerIn = (event: ToLink | Wake | RunEnd) => narrow(event, "LNK_PACKET");
const timeToSend = ({ link }: Context, { length }: Offer): Nanos => Math.floor((length * SECOND) / link.rate);
const latencyOf = ({ world, link }: Context): Nanos =>
  link.delay + (link.jitter > 0 ? Math.floor(world.random("jitter")() * link.jitter) : 0);
const detourFor = ({ world, self, inboxes }: Context, { packet }: PacketOffer) =>
  inboxes.detourFor(packet, self, world.now());

function lose({ world, self, link, inboxes }: Context, offer: PacketOffer, length: number): void {
  const { ifLost } = offer.packet;
  addTo(world, networkStatistics.counts[ifLost ? "lostPackets" : "retransmissions"]);
  if (ifLost) inboxes.receive(world, offer.packet, ifLost);
  else world.send(self, { ...offer, length }, link.retransmit);
}

/** Steps from one lost frame to the next, so that a long packet on a good link costs one draw. */
function lostBitsOf({ world, link }: Context, length: number): number {
  if (link.frameLoss === 0) return 0;
  const next = () => 1 + framesBeforeLoss(link.frameLoss, world.random("loss"));
  let lost = 0;
  for (let frame = next(); frame <= Math.ceil(length / FRAME_BITS); frame += next()) lost++;
  return Math.min(length, lost * FRAME_BITS);
}

/** A packet is stored, and then forwarded. */
function passPacket(context: Context, offer: PacketOffer, train?: Train): void {
  const { streamId, packet, hop, length } = offer;
  const lostBits = lostBitsOf(context, length);
  const next = packet.route[hop + 1];
  if (lostBits > 0) lose(context, offer, lostBits);
  else if (next)
    context.world.send(
      next,
      { type: "LNK_PACKET", streamId, packet, hop: hop + 1, length: packet.length, train },
      latencyOf(context),
    );
  else context.world.send(context.self, { type: "LNK_ARRIVE", streamId, packet, train }, latencyOf(context));
}

/** Each of its packets counts as a job of its own, with the latency that it had. */
function passTrain(context: Context, offer: PacketOffer, { packetBits, times }: Train, leftAt: readonly Nanos[]): void {
  const { world, link } = context;
  const now = world.now();
  for (let index = 0, left = offer.length; index < times.length; index++, left -= packetBits) {
    const bits = index + 1 < times.length ? packetBits : left;
    const latency = (leftAt[index] as Nanos) - (times[index] as Nanos);
    world.observe({ kind: "work", arrivedAt: now - latency, busy: Math.floor((bits * SECOND) / link.rate), bits });
  }
  passPacket(context, offer, { packetBits, times: leftAt.map((time) => time + link.delay) });
}

/** A flight is many frames, of which the first goes on while the others follow. */
function passFlight(context: Context, offer: FlightOffer): void {
  const { world } = context;
  const { streamId, flight, hop, length } = offer;
  const latency = latencyOf(context);
  const tailAt = Math.max(offer.tailAt, world.now() + timeToSend(context, offer)) + latency;
  const next = flight.route.links[hop + 1];
  if (next) world.send(next, { type: "LNK_FLIGHT", streamId, flight, hop: hop + 1, length, tailAt }, latency);
  else world.send(flight.receiver, { type: "TCP_DATA", streamId, flight, length, tailAt }, latency);
}

/** An overflow strikes the flows of a round trip in proportion to their sizes, so a small one is often spared. */
function droppedOf({ world, link, queue }: Context, { flight, length }: FlightOffer): number {
  const roundTrip = 2 * flight.route.delay;
  // Other flights replace their sender's last one. A burst comes on top, and would leave its losses to those behind it.
  const overflow = queue.overflowAt(world.now(), roundTrip, flight.isBurst ? length : 0);
  if (overflow === 0) return 0;
  const share = Math.min(1, length / (link.queueBits + overflow + link.rate * toSeconds(roundTrip)));
  const frames = Math.floor((overflow * share) / FRAME_BITS + world.random("overflow")());
  return Math.min(Math.ceil(MOST_DROPPED * length), frames * FRAME_BITS);
}

const dropFlight = ({ world }: Context, { streamId, flight }: FlightOffer) =>
  world.send(flight.sender, { type: "TCP_SILENT", streamId, flight });

/** Its sender notices, and sends it again by the other route. */
function reroute(context: Context, offer: PacketOffer): void {
  const route = present(detourFor(context, offer), "other route");
  const again = { ...offer, packet: { ...offer.packet, route }, hop: 0, length: offer.packet.length };
  context.world.send(present(route[0], "link"), again, context.link.retransmit);
}

/** One direction of a cable, with the queue before it. It carries NFS, the viewers' traffic and the modules' alike. */
export const link = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToLink | Wake | RunEnd },
  guards: {
    hasPacket: ({ context }) => context.queue.length > 0,
    hasMore: ({ context }) => context.queue.length > 1,
    hasRoom: ({ context, event }) => context.queue.bits + offerIn(event).length <= context.link.queueBits,
    isReliable: ({ event }) => offerIn(event).packet.ifLost === undefined,
    hasDetour: ({ context, event }) => detourFor(context, offerIn(event)) !== undefined,
    isLastOutage: ({ context }) => context.outages === 1,
  },
  actions: {
    enqueue: ({ context, event }) => context.queue.push(narrow(event, "LNK_PACKET", "LNK_FLIGHT"), context.world.now()),
    enqueueWhatFits: ({ context, context: { world, queue }, event }) => {
      const offer = narrow(event, "LNK_FLIGHT");
      const dropped = droppedOf(context, offer);
      if (dropped > 0) addTo(world, networkStatistics.counts.overflows);
      queue.push(dropped > 0 ? { ...offer, length: offer.length - dropped } : offer, world.now());
    },
    turnAway: ({ context, event }) => lose(context, offerIn(event), offerIn(event).length),
    dropFlight: ({ context, event }) => dropFlight(context, narrow(event, "LNK_FLIGHT")),
    reroute: ({ context, event }) => reroute(context, offerIn(event)),
    transmit: ({ context, context: { world, alarm, queue } }) => {
      const {
        oldest,
        oldest: { offer },
      } = queue;
      oldest.startedAt = world.now();
      if (offer.type === "LNK_PACKET" && offer.train) oldest.leftAt = queue.timetableOf(offer.train, offer.length);
      alarm.set(oldest.leftAt?.at(-1) ?? world.now() + timeToSend(context, offer));
      if (offer.type === "LNK_FLIGHT") passFlight(context, offer);
    },
    reportUnfinished: ({ context: { world, queue, outages } }) => {
      for (const { arrivedAt, startedAt } of queue.all)
        world.observe({
          kind: "workUnfinished",
          arrivedAt,
          busy: outages > 0 ? 0 : Math.max(0, world.now() - startedAt),
        });
    },
    interrupt: ({ context }) => context.alarm.clear(),
    finish: ({ context, context: { world, queue } }) => {
      const { offer, arrivedAt, leftAt } = queue.shift(world.now());
      if (offer.type === "LNK_PACKET" && offer.train && leftAt) return passTrain(context, offer, offer.train, leftAt);
      world.observe({ kind: "work", arrivedAt, busy: timeToSend(context, offer), bits: offer.length });
      if (offer.type === "LNK_PACKET") passPacket(context, offer);
    },
    keepWhatMustWait: ({ context, context: { world, queue } }) => {
      for (let left = queue.length; left > 0; left--) {
        const { offer, arrivedAt, startedAt } = queue.shift(world.now());
        if (offer.type === "LNK_FLIGHT") {
          if (startedAt === Infinity) dropFlight(context, offer);
        } else if (detourFor(context, offer)) reroute(context, offer);
        else queue.push(offer, world.now(), arrivedAt);
      }
    },
    awaitNextRoute: ({ context: { world, alarm, queue, inboxes } }) => {
      // All routes change at the same times, which are those of the outages.
      const { offer } = queue.length > 0 ? queue.oldest : {};
      if (offer?.type === "LNK_PACKET") alarm.set(inboxes.routeOf(offer.packet, world.now()).holdsUntil);
    },
    handOver: ({ context: { world, inboxes }, event }) => {
      const { packet, train } = narrow(event, "LNK_ARRIVE");
      inboxes.receive(world, packet, train ? ({ ...packet.message, times: train.times } as Message) : packet.message);
    },
    countOutage: assign({ outages: ({ context, event }) => context.outages + (event.type === "FLT_LNKDWN" ? 1 : -1) }),
  },
}).createMachine({
  id: "link",
  context: ({ input }) => ({
    ...input,
    alarm: input.world.alarm({ type: "WAKE", streamId: NO_STREAM }),
    queue: new LinkQueue(input.link),
    outages: 0,
  }),
  initial: "idle",
  states: {
    idle: {
      on: {
        LNK_PACKET: { target: "sending", actions: "enqueue" },
        LNK_FLIGHT: { target: "sending", actions: "enqueueWhatFits" },
      },
    },
    sending: {
      entry: "transmit",
      exit: "interrupt",
      on: {
        LNK_PACKET: [{ guard: "hasRoom", actions: "enqueue" }, { actions: "turnAway" }],
        LNK_FLIGHT: { actions: "enqueueWhatFits" },
        WAKE: [
          { guard: "hasMore", actions: ["finish", "transmit"] },
          { target: "idle", actions: "finish" },
        ],
      },
    },
    down: {
      description:
        "Packets take another route if there is one. If not, reliable ones wait, as their senders would keep trying.",
      entry: ["keepWhatMustWait", "awaitNextRoute"],
      exit: "interrupt",
      on: {
        WAKE: { actions: ["keepWhatMustWait", "awaitNextRoute"] },
        LNK_PACKET: [
          { guard: "hasDetour", actions: "reroute" },
          { guard: "isReliable", actions: ["enqueue", "awaitNextRoute"] },
          { actions: "turnAway" },
        ],
        LNK_FLIGHT: { actions: "dropFlight" },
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
