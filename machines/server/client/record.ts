import { assign } from "xstate";
import { longestDiskWait, transferRound } from "../../capacity/retrieval/rounds.ts";
import { narrow } from "../../core/chart.ts";
import { DIRECTORY, MEMORY } from "../../protocol/addresses.ts";
import { signal } from "../../protocol/signal.ts";
import { type Context, type Event, filmOf, forbid } from "./context.ts";
import { playSetup } from "./play.ts";

const roundOf = (context: Context) => transferRound(filmOf(context), context.server);

/** Never more than one round's blocks, also when flushing: that is what admission reserved. */
const blocksToWrite = (context: Context, event: Event) =>
  Math.min(roundOf(context).blocks, narrow(event, "MEMCLT_MEMSTA").storedBlocks - context.writtenBlocks);

function write(context: Context, event: Event, type: "CLTDIR_CMDREC" | "CLTDIR_RECNEXT" | "CLTDIR_DATREC"): void {
  const { world, streamId, server } = context;
  const blocks = blocksToWrite(context, event);
  if (blocks > 0) world.send(DIRECTORY, { type, streamId, blocks, deadline: world.now() + longestDiskWait(server) });
}

export const recordSetup = playSetup.extend({
  guards: {
    isSameRecording: ({ context, event }) => narrow(event, "NWKCLT_CMDREC").film.name === filmOf(context).name,
    isLastWrite: ({ context, event }) => {
      const { lostBlocks } = narrow(event, "MEMCLT_MEMSTA");
      return context.writtenBlocks + blocksToWrite(context, event) + lostBlocks === context.receivedBlocks;
    },
  },
  actions: {
    beginRecording: assign({ receivedBlocks: 0, writtenBlocks: 0 }),
    startRounds: assign({ writeDue: ({ context }) => context.world.now() + roundOf(context).period }),
    sleepUntilWrite: ({ context }) => context.alarm.set(context.writeDue),
    storeBlock: ({ context: { world, streamId }, event }) =>
      world.send(MEMORY, { type: "CLTMEM_INSDAT", streamId, bits: narrow(event, "NWKCLT_DATREC").bits }),
    countBlock: assign({ receivedBlocks: ({ context }) => context.receivedBlocks + 1 }),
    askFifo: signal(MEMORY, "CLTMEM_GETSTA"),
    write: ({ context, event }) =>
      write(context, event, context.writtenBlocks === 0 ? "CLTDIR_CMDREC" : "CLTDIR_RECNEXT"),
    writeRest: ({ context, event }) => write(context, event, "CLTDIR_DATREC"),
    endRound: assign(({ context, event }) => ({
      writtenBlocks: context.writtenBlocks + blocksToWrite(context, event),
      writeDue: context.writeDue + roundOf(context).period,
    })),
  },
});

const flushUntil = <Target extends string>(target: Target) =>
  [
    { guard: "isLastWrite", target, actions: ["writeRest", "endRound"] },
    { actions: ["writeRest", "endRound", "sleepUntilWrite"] },
  ] as const;

export const record = recordSetup.createStateConfig({
  entry: ["allocateFifo", "beginRecording", "startRounds", "sleepUntilWrite"],
  initial: "recording",
  states: {
    recording: {
      on: {
        NWKCLT_DATREC: { actions: ["storeBlock", "countBlock"] },
        MEMCLT_MEMSTA: { actions: ["write", "endRound", "sleepUntilWrite"] },
        NWKCLT_CMDREC: { guard: "isSameRecording", actions: "confirm" },
        NWKCLT_CMDSTP: { target: "flushing", actions: "confirm" },
        NWKCLT_ENDREC: { target: "flushing", actions: "confirm" },
      },
    },
    flushing: {
      description: "Stopped, and writing out what the FIFO holds.",
      on: {
        MEMCLT_MEMSTA: flushUntil("stopped"),
        NWKCLT_CMDREC: { guard: "isSameRecording", target: "recording", actions: "confirm" },
      },
    },
    stopped: {
      on: {
        NWKCLT_CMDREC: {
          guard: "isSameRecording",
          target: "recording",
          actions: ["startRounds", "sleepUntilWrite", "confirm"],
        },
        NWKCLT_CMDEND: "#clientStream.draining",
        NWKCLT_DLTSTR: { target: "#clientStream.draining", actions: "noteLeaving" },
      },
    },
    ending: {
      description: "Ended, and writing out what the FIFO holds.",
      on: { MEMCLT_MEMSTA: flushUntil("#clientStream.draining") },
    },
  },
  on: {
    WAKE: { actions: "askFifo" },
    DIRCLT_IOFAIL: { actions: "abort" },
    NWKCLT_CMDSTP: { actions: "confirm" },
    NWKCLT_ENDREC: { actions: "confirm" },
    NWKCLT_CMDPLA: { actions: forbid("inService") },
    NWKCLT_CMDREC: { actions: forbid("inService") },
    NWKCLT_CMDEND: ".ending",
    NWKCLT_DLTSTR: { target: ".ending", actions: "noteLeaving" },
  },
});
