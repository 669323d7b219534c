import { assign, setup } from "xstate";
import { failOnAnyOther } from "../../core/chart.ts";
import type { Nanos } from "../../core/units.ts";
import { nextFrame } from "./frame-clock.ts";
import type { ToSubProtocol } from "./messages.ts";
import { slotTime } from "./parameters.ts";
import { commonActions, type SubProtocol, type SubProtocolInput, subProtocol } from "./sub-protocol.ts";

interface Context extends SubProtocol {
  readonly slotsEndAt: Nanos;
}

/** Slots are dealt out in order of arrival, whatever the station, so one queue serves. */
const ALL = 0;

const isWaiting = ({ backlog }: Context) => backlog.stations.size > 0;

/** Frames and their TDM slots. A frame has slots for the packets that were there as it began, up to the TDM share. */
export const tdm = setup({
  types: { input: {} as SubProtocolInput, context: {} as Context, events: {} as ToSubProtocol },
  guards: {
    overrunsShare: ({ context }) => context.transmitter.endsAt > context.slotsEndAt,
    hasAnotherSlot: ({ context }) => isWaiting(context) && context.world.now() < context.slotsEndAt,
  },
  actions: {
    ...commonActions,
    awaitFrame: ({ context, context: { world, medium, alarm, backlog, transmitter } }) => {
      const neededAt = transmitter.packet || isWaiting(context) ? world.now() : backlog.nextArrival;
      alarm.set(nextFrame(medium, Math.max(world.now(), neededAt)));
    },
    openSlots: assign({
      slotsEndAt: ({ context: { world, medium } }) => world.now() + medium.frameOverhead + slotTime(medium),
    }),
    fillSlot: ({ context: { alarm, backlog, transmitter, slotsEndAt } }) => {
      if (transmitter.packet) transmitter.resume();
      else transmitter.begin(backlog.take(ALL));
      alarm.set(Math.min(transmitter.endsAt, slotsEndAt));
    },
  },
}).createMachine({
  id: "tdm",
  context: ({ input }) => ({ ...subProtocol(input, 1), slotsEndAt: 0 }),
  initial: "restOfFrame",
  states: {
    restOfFrame: {
      description: "The lower classes have the medium. Frames that need no slots pass unnoticed.",
      entry: "awaitFrame",
      on: {
        MAC_FEED: { actions: ["addFeed", "awaitFrame"] },
        WAKE: { target: "slots", actions: ["seizeMedium", "queueArrivals", "openSlots"] },
        MAC_SEIZE: { target: "suspended", actions: "seizeMedium" },
      },
    },
    slots: {
      entry: "fillSlot",
      on: {
        WAKE: [
          { guard: "overrunsShare", target: "restOfFrame", actions: ["pause", "yieldMedium"] },
          { guard: "hasAnotherSlot", actions: ["finish", "fillSlot"] },
          { target: "restOfFrame", actions: ["finish", "yieldMedium"] },
        ],
        MAC_SEIZE: { target: "suspended", actions: "pause" },
      },
    },
    suspended: { entry: "clearAlarm", on: { MAC_YIELD: { target: "restOfFrame", actions: "yieldMedium" } } },
  },
  on: { MAC_FEED: { actions: "addFeed" }, RUN_END: { actions: ["queueArrivals", "reportBacklog"] }, ...failOnAnyOther },
});
