import { assign, setup } from "xstate";
import { failOnAnyOther, narrow } from "../../core/chart.ts";
import type { Nanos } from "../../core/units.ts";
import { CLIENT_MANAGER, DEVICE } from "../../protocol/addresses.ts";
import type { ToMemory } from "../../protocol/memory.ts";
import type { OnStream } from "../../protocol/world.ts";
import { Fifo } from "./fifo.ts";

interface Context extends OnStream {
  readonly fifo: Fifo;
  readonly starvedSince: Nanos;
}

const blockIn = (event: ToMemory) => narrow(event, "DEVMEM_INSDAT", "CLTMEM_INSDAT").bits;

function playOldest({ world, streamId, fifo }: Context, waited: Nanos): void {
  const bits = fifo.takeOldest();
  fifo.release(bits);
  world.send(CLIENT_MANAGER, { type: "MEMCLT_DATPLA", streamId, bits, waited });
}

/** One stream's FIFO. In play the device manager fills it and the client manager drains it; in recording the reverse. */
export const memoryStream = setup({
  types: { input: {} as OnStream, context: {} as Context, events: {} as ToMemory },
  guards: {
    isForPlay: ({ event }) => narrow(event, "CLTMEM_ALLFIF").mode === "play",
    hasBlock: ({ context }) => !context.fifo.isEmpty,
    hasRoom: ({ context, event }) => context.fifo.hasRoomFor(blockIn(event)),
  },
  actions: {
    allocate: assign({ fifo: ({ event }) => new Fifo(narrow(event, "CLTMEM_ALLFIF").fifoBits) }),
    store: ({ context, event }) => context.fifo.store(blockIn(event)),
    playOldest: ({ context }) => playOldest(context, 0),
    noteStarvation: assign({ starvedSince: ({ context }) => context.world.now() }),
    playOverdue: ({ context }) => playOldest(context, context.world.now() - context.starvedSince),
    handOldestToDevice: ({ context: { world, streamId, fifo } }) =>
      world.send(DEVICE, { type: "MEMDEV_DATREC", streamId, bits: fifo.takeOldest() }),
    release: ({ context, event }) => context.fifo.release(narrow(event, "DEVMEM_RELDAT").length),
    lose: ({ context: { world, streamId, fifo }, event }) => {
      const block = fifo.storedBlocks + fifo.lostBlocks++;
      world.observe({ kind: "blockLost", streamId, mode: "record", bits: blockIn(event), block });
    },
    discard: ({ context: { world, streamId, fifo } }) => {
      if (fifo.fillBits > 0) world.observe({ kind: "discarded", streamId, bits: fifo.fillBits });
      fifo.release(fifo.fillBits);
    },
    tellStatus: ({ context: { world, streamId, fifo } }) => {
      const { sizeBits: fifoBits, fillBits, storedBlocks, lostBlocks } = fifo;
      world.send(CLIENT_MANAGER, { type: "MEMCLT_MEMSTA", streamId, fifoBits, fillBits, storedBlocks, lostBlocks });
    },
    report: ({ context: { world, streamId, fifo } }) =>
      world.observe({ kind: "fifo", streamId, fillBits: fifo.fillBits, sizeBits: fifo.sizeBits }),
  },
}).createMachine({
  id: "memoryStream",
  context: ({ input: { world, streamId } }) => ({ world, streamId, fifo: new Fifo(0), starvedSince: 0 }),
  initial: "unused",
  states: {
    unused: {
      on: {
        CLTMEM_ALLFIF: [
          { guard: "isForPlay", target: "ready", actions: "allocate" },
          { target: "recording", actions: "allocate" },
        ],
        CLTMEM_DLTSTR: "closed",
      },
    },
    ready: {
      on: {
        DEVMEM_INSDAT: { actions: ["store", "report"] },
        CLTMEM_POPDAT: [
          { guard: "hasBlock", actions: ["playOldest", "report"] },
          { target: "starved", actions: "noteStarvation" },
        ],
      },
    },
    starved: {
      description: "A block is due, and the disk has not delivered it.",
      on: { DEVMEM_INSDAT: { target: "ready", actions: ["store", "playOverdue"] } },
    },
    recording: {
      on: {
        CLTMEM_INSDAT: [{ guard: "hasRoom", actions: ["store", "report"] }, { actions: "lose" }],
        DEVMEM_POPDAT: { actions: "handOldestToDevice" },
        DEVMEM_RELDAT: { actions: ["release", "report"] },
      },
    },
    closed: { type: "final" },
  },
  on: {
    CLTMEM_GETSTA: { actions: "tellStatus" },
    CLTMEM_RESSTR: { target: ".unused", actions: ["discard", "report"] },
    ...failOnAnyOther,
  },
});
