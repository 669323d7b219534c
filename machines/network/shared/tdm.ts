import { setup } from "xstate";
import { failOnAnyOther } from "../../core/chart.ts";
import type { Nanos } from "../../core/units.ts";
import { nextFrame } from "./frame-clock.ts";
import type { ToSubProtocol } from "./messages.ts";
import { endOfShare, firstSlotFrom, startOfSlot } from "./slots.ts";
import type { SubProtocol, SubProtocolInput } from "./sub-protocol.ts";
import { commonActions, hasPacketInHand, subProtocol } from "./sub-protocol.ts";

/** When the next slot of a station with a packet begins. */
function nextUsedSlot({ world, medium, backlog }: SubProtocol): Nanos {
  if (backlog.stations.size === 0) return Infinity;
  let slot = firstSlotFrom(medium, world.now());
  while (!backlog.stations.has(slot % medium.nodes)) slot++;
  return startOfSlot(medium, slot);
}

/** Time slots. Each station has its own, in a fixed cycle, and those that it leaves empty go to the lower classes. */
export const tdm = setup({
  types: { input: {} as SubProtocolInput, context: {} as SubProtocol, events: {} as ToSubProtocol },
  guards: {
    hasPacketInHand,
    isSlotDue: ({ context }) => nextUsedSlot(context) === context.world.now(),
    isPacketSent: ({ context }) => context.transmitter.endsAt <= context.world.now(),
  },
  actions: {
    ...commonActions,
    awaitSlot: ({ context }) => context.alarm.set(Math.min(nextUsedSlot(context), context.backlog.nextArrival)),
    awaitNextShare: ({ context: { world, medium, alarm } }) =>
      alarm.set(nextFrame(medium, world.now()) + medium.frameOverhead),
    begin: ({ context: { world, medium, backlog, transmitter } }) =>
      transmitter.begin(backlog.take(firstSlotFrom(medium, world.now()) % medium.nodes)),
    awaitEnd: ({ context: { world, medium, alarm, transmitter } }) =>
      alarm.set(Math.min(transmitter.endsAt, endOfShare(medium, world.now()))),
  },
}).createMachine({
  id: "tdm",
  context: ({ input }) => subProtocol(input),
  initial: "emptySlots",
  states: {
    emptySlots: {
      description: "The lower classes have the medium.",
      entry: ["queueArrivals", "awaitSlot"],
      always: { guard: "isSlotDue", target: "inSlot", actions: ["seizeMedium", "begin"] },
      on: {
        MAC_FEED: { actions: ["addFeed", "queueArrivals", "awaitSlot"] },
        WAKE: { actions: ["queueArrivals", "awaitSlot"] },
      },
    },
    inSlot: {
      entry: "awaitEnd",
      on: {
        WAKE: [
          { guard: "isPacketSent", target: "choosing", actions: ["finish", "queueArrivals"] },
          { target: "betweenShares", actions: ["pause", "yieldMedium"] },
        ],
        MAC_SEIZE: { target: "suspended", actions: "pause" },
      },
    },
    choosing: {
      always: [
        { guard: "isSlotDue", target: "inSlot", actions: "begin" },
        { target: "emptySlots", actions: "yieldMedium" },
      ],
    },
    betweenShares: {
      description: "The rest of a slot lies in the next frame.",
      entry: "awaitNextShare",
      on: { WAKE: { target: "inSlot", actions: ["seizeMedium", "resume"] } },
    },
    suspended: {
      entry: "clearAlarm",
      on: {
        MAC_YIELD: [
          { guard: "hasPacketInHand", target: "betweenShares", actions: "yieldMedium" },
          { target: "emptySlots", actions: "yieldMedium" },
        ],
      },
    },
  },
  on: {
    MAC_FEED: { actions: "addFeed" },
    MAC_SEIZE: { target: ".suspended", actions: "seizeMedium" },
    RUN_END: { actions: ["queueArrivals", "reportBacklog"] },
    ...failOnAnyOther,
  },
});
