import { assign, setup } from "xstate";
import { failOnAnyOther, narrow } from "../core/chart.ts";
import type { Nanos } from "../core/units.ts";
import { DISK } from "../protocol/addresses.ts";
import { NO_STREAM, type Wake } from "../protocol/message.ts";
import type { Access, ToRounds } from "../protocol/storage.ts";
import type { Alarm, InWorld } from "../protocol/world.ts";

interface Input extends InWorld {
  readonly diskRound: Nanos;
}

interface Context extends Input {
  readonly alarm: Alarm;
  readonly index: number;
  readonly accesses: Access[];
}

const endOf = ({ index, diskRound }: Context) => (index + 1) * diskRound;

/** Gathers the requests of one disk round, and hands them to the disk together as the next round begins. */
export const diskRounds = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToRounds | Wake },
  guards: { isRoundOver: ({ context }) => context.world.now() >= endOf(context) },
  actions: {
    beginRound: assign(({ context }) => ({ index: Math.floor(context.world.now() / context.diskRound), accesses: [] })),
    sleepUntilItsEnd: ({ context }) => context.alarm.set(endOf(context)),
    gather: ({ context, event }) => context.accesses.push(narrow(event, "OSRND_ACCESS").access),
    release: ({ context: { world, index, accesses } }) =>
      world.send(DISK, { type: "RNDDSK_ACCESS", streamId: NO_STREAM, index, accesses }),
  },
}).createMachine({
  id: "diskRounds",
  context: ({ input }) => ({
    ...input,
    alarm: input.world.alarm({ type: "WAKE", streamId: NO_STREAM }),
    index: 0,
    accesses: [],
  }),
  initial: "idle",
  states: {
    idle: { on: { OSRND_ACCESS: "gathering" } },
    gathering: {
      entry: ["beginRound", "gather", "sleepUntilItsEnd"],
      exit: "release",
      on: {
        // A request on the very boundary belongs to the new round, whether it or the alarm comes first.
        OSRND_ACCESS: [{ guard: "isRoundOver", target: "gathering", reenter: true }, { actions: "gather" }],
        WAKE: "idle",
      },
    },
  },
  on: failOnAnyOther,
});
