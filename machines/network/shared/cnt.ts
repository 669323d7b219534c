import { assign, setup } from "xstate";
import { failOnAnyOther, present } from "../../core/chart.ts";
import type { Nanos } from "../../core/units.ts";
import { NO_STREAM } from "../../protocol/message.ts";
import { doneAt } from "./frame-clock.ts";
import { REPORTS, type ToSubProtocol } from "./messages.ts";
import {
  commonActions,
  hasPacketInHand,
  type SubProtocol,
  type SubProtocolInput,
  subProtocol,
} from "./sub-protocol.ts";

interface Context extends SubProtocol {
  /** By station, for those whose oldest packet has collided. */
  readonly backoffs: Map<number, { readonly collisions: number; readonly until: Nanos }>;
  readonly slotBeganAt: Nanos;
}

const readyAt = ({ backlog, backoffs }: Context, station: number): Nanos =>
  backoffs.get(station)?.until ?? present(backlog.at(station).peek(), "packet").arrivedAt;

function firstReady(context: Context): Nanos {
  let soonest = Infinity;
  for (const station of context.backlog.stations) soonest = Math.min(soonest, readyAt(context, station));
  return soonest;
}

/** The stations that began to send in the slot that ends now. */
const contenders = (context: Context): number[] =>
  [...context.backlog.stations].filter((station) => readyAt(context, station) < context.world.now());

function backOff({ world, medium: { cnt }, backoffs }: Context, station: number): void {
  const collisions = (backoffs.get(station)?.collisions ?? 0) + 1;
  const slots = Math.floor(world.random("backoff")() * 2 ** Math.min(collisions, cnt.backoff));
  backoffs.set(station, { collisions, until: world.now() + slots * cnt.slot });
}

/** Contention: a station sends as soon as the medium is free, and after a collision backs off exponentially. */
export const cnt = setup({
  types: { input: {} as SubProtocolInput, context: {} as Context, events: {} as ToSubProtocol },
  guards: {
    hasPacketInHand,
    isAnyReady: ({ context }) => firstReady(context) <= context.world.now(),
    isAlone: ({ context }) => contenders(context).length === 1,
  },
  actions: {
    ...commonActions,
    awaitAttempt: ({ context }) => context.alarm.set(Math.min(firstReady(context), context.backlog.nextArrival)),
    beginSlot: assign({ slotBeganAt: ({ context }) => context.world.now() }),
    awaitSlotEnd: ({ context: { world, medium, alarm } }) => alarm.set(doneAt(medium, world.now(), medium.cnt.slot)),
    keepSending: ({ context, context: { backlog, backoffs, transmitter, slotBeganAt } }) => {
      const station = present(contenders(context)[0], "contender");
      backoffs.delete(station);
      transmitter.begin(backlog.take(station), slotBeganAt);
    },
    backOff: ({ context }) => {
      context.world.send(REPORTS, { type: "MAC_COLLIDED", streamId: NO_STREAM });
      for (const station of contenders(context)) backOff(context, station);
    },
  },
}).createMachine({
  id: "cnt",
  context: ({ input }) => ({ ...subProtocol(input), backoffs: new Map(), slotBeganAt: 0 }),
  initial: "listening",
  states: {
    listening: {
      description: "The medium is free, but every station is empty or backing off.",
      entry: ["queueArrivals", "awaitAttempt"],
      on: {
        MAC_FEED: { actions: ["addFeed", "awaitAttempt"] },
        WAKE: [{ guard: "isAnyReady", target: "contending" }, { actions: ["queueArrivals", "awaitAttempt"] }],
      },
    },
    contending: {
      description: "The first slot of a packet, in which other stations cannot hear it yet.",
      entry: ["beginSlot", "awaitSlotEnd"],
      on: { WAKE: { target: "slotOver", actions: "queueArrivals" } },
    },
    slotOver: { always: [{ guard: "isAlone", target: "sending", actions: "keepSending" }, { target: "collided" }] },
    collided: { entry: "backOff", always: "listening" },
    sending: {
      entry: "awaitPacketEnd",
      on: { WAKE: { target: "listening", actions: "finish" }, MAC_SEIZE: { target: "preempted", actions: "pause" } },
    },
    preempted: {
      description: "A packet that had won the medium will resume. An undecided slot is void.",
      entry: "clearAlarm",
      on: { MAC_YIELD: [{ guard: "hasPacketInHand", target: "sending", actions: "resume" }, { target: "listening" }] },
    },
  },
  on: {
    MAC_FEED: { actions: "addFeed" },
    MAC_SEIZE: ".preempted",
    RUN_END: { actions: ["queueArrivals", "reportBacklog"] },
    ...failOnAnyOther,
  },
});
