import { assign, setup } from "xstate";
import { failOnAnyOther, ignore, narrow } from "../chart.ts";
import type { TransferToPlayout } from "../protocol/client-units.ts";
import type { Nanos } from "../units.ts";
import type { InWorld } from "../world.ts";

interface Input extends InWorld {
  readonly clientId: number;
}

interface Context extends Input {
  /** When the next block must be there. */
  readonly playTime: Nanos;
}

/** Shows the blocks as they come, and tells how long each held up the picture. */
export const playout = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as TransferToPlayout },
  actions: {
    startClock: assign({ playTime: ({ context }) => context.world.now() }),
    show: ({ context: { world, clientId, playTime }, event }) => {
      const { streamId, block, bits, staging } = narrow(event, "TRFBUF_DATPLA");
      const stall = Math.max(0, world.now() - playTime - staging);
      world.observe({ kind: "blockPlayed", clientId, streamId, block, bits, stall });
    },
    advanceClock: assign({
      playTime: ({ context, event }) =>
        Math.max(context.playTime, context.world.now()) + narrow(event, "TRFBUF_DATPLA").duration,
    }),
  },
}).createMachine({
  id: "playout",
  context: ({ input }) => ({ ...input, playTime: 0 }),
  initial: "dark",
  states: {
    dark: { on: { TRFBUF_CMDPLA: "waiting" } },
    waiting: { on: { TRFBUF_DATPLA: { target: "playing", actions: ["startClock", "show", "advanceClock"] } } },
    playing: { on: { TRFBUF_DATPLA: { actions: ["show", "advanceClock"] } } },
  },
  on: { TRFBUF_CMDPLA: ignore, TRFBUF_CMDSTP: ".dark", ...failOnAnyOther },
});
