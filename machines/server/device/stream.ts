import { assign, setup } from "xstate";
import { failOnAnyOther, narrow, present } from "../../core/chart.ts";
import { Queue } from "../../core/containers/queue.ts";
import type { Nanos } from "../../core/units.ts";
import { DIRECTORY, MEMORY, OS, type ToDevice } from "../../protocol/addresses.ts";
import { signal } from "../../protocol/signal.ts";
import type { OnStream } from "../../protocol/world.ts";

interface Write {
  readonly firstBlock: number;
  readonly blocks: number;
  readonly deadline: Nanos;
  readonly sizes: number[];
}

interface Context extends OnStream {
  /** Reads and writes that have been ordered and not yet served. */
  readonly pending: number;
  /** Read but not in the FIFO, as a rule because it is not yet a whole block. */
  readonly partialBits: number;
  /** A request has failed, so the blocks after it would not follow on. */
  readonly isBroken: boolean;
  /** Writes whose blocks are still being fetched from the FIFO. */
  readonly gathering: Queue<Write>;
}

const hasFailed = (event: ToDevice) => narrow(event, "OSRET_GETDAT", "OSRET_PUTDAT").failed === true;

/** How much more of what was read the FIFO has not been given. */
function heldBackOf(
  { isBroken }: Context,
  { bits, sizes, failed }: Extract<ToDevice, { type: "OSRET_GETDAT" }>,
): number {
  if (failed) return 0;
  return isBroken ? bits : sizes.reduce((left, size) => left - size, bits);
}

const reset = ["reportPartial", "startAfresh", "confirmReset"] as const;

const served = <Action extends string>(action: Action) =>
  [
    { guard: "isLastPending", target: "ready", actions: [action, "countServed", ...reset] },
    { actions: [action, "countServed"] },
  ] as const;

/** The device manager's child: it moves one stream's blocks between the disk and its FIFO. */
export const deviceStream = setup({
  types: { input: {} as OnStream, context: {} as Context, events: {} as ToDevice },
  guards: {
    hasPending: ({ context }) => context.pending > 0,
    isLastPending: ({ context }) => context.pending === 1,
  },
  actions: {
    countOrdered: assign({ pending: ({ context }) => context.pending + 1 }),
    countServed: assign(({ context, event }) => ({
      pending: context.pending - 1,
      isBroken: context.isBroken || hasFailed(event),
      partialBits: context.partialBits + (event.type === "OSRET_GETDAT" ? heldBackOf(context, event) : 0),
    })),
    reportFailure: ({ context: { world, streamId, isBroken }, event }) => {
      if (hasFailed(event) && !isBroken) world.send(DIRECTORY, { type: "DEVDIR_IOFAIL", streamId });
    },
    reportPartial: ({ context: { world, streamId, partialBits: bits } }) => {
      if (bits > 0) world.observe({ kind: "discarded", streamId, bits });
    },
    startAfresh: assign({ partialBits: 0, isBroken: false }),
    read: ({ context, event }) => {
      const { streamId, firstBlock, blocks, offset, length, deadline } = narrow(event, "DIRDEV_GETDAT");
      context.world.send(OS, {
        type: "OS_GETDAT",
        streamId,
        medium: "disk",
        firstBlock,
        blocks,
        offset,
        length,
        deadline,
      });
    },
    fillFifo: ({ context: { world, streamId, isBroken }, event }) => {
      if (isBroken || hasFailed(event)) return;
      for (const bits of narrow(event, "OSRET_GETDAT").sizes)
        world.send(MEMORY, { type: "DEVMEM_INSDAT", streamId, bits });
    },
    fetchFromFifo: ({ context: { world, streamId, gathering }, event }) => {
      const { firstBlock, blocks, deadline } = narrow(event, "DIRDEV_PUTDAT");
      gathering.push({ firstBlock, blocks, deadline, sizes: [] });
      for (let block = 0; block < blocks; block++) world.send(MEMORY, { type: "DEVMEM_POPDAT", streamId });
    },
    writeOnceGathered: ({ context: { world, streamId, gathering }, event }) => {
      const { firstBlock, blocks, deadline, sizes } = present(gathering.peek(), "write to gather for");
      if (sizes.push(narrow(event, "MEMDEV_DATREC").bits) < blocks) return;
      gathering.shift();
      const bits = sizes.reduce((sum, size) => sum + size, 0);
      world.send(OS, { type: "OS_PUTDAT", streamId, medium: "disk", firstBlock, sizes, bits, deadline });
    },
    releaseMemory: ({ context: { world, streamId }, event }) =>
      world.send(MEMORY, { type: "DEVMEM_RELDAT", streamId, length: narrow(event, "OSRET_PUTDAT").length }),
    confirmReset: signal(DIRECTORY, "DEVDIR_RESSTR"),
  },
}).createMachine({
  id: "deviceStream",
  context: ({ input: { world, streamId } }) => ({
    world,
    streamId,
    pending: 0,
    partialBits: 0,
    isBroken: false,
    gathering: new Queue(),
  }),
  initial: "ready",
  states: {
    ready: {
      on: {
        DIRDEV_GETDAT: { target: "reading", actions: ["read", "countOrdered"] },
        DIRDEV_PUTDAT: { target: "writing", actions: ["fetchFromFifo", "countOrdered"] },
        DIRDEV_DLTSTR: "closed",
      },
    },
    reading: {
      on: {
        DIRDEV_GETDAT: { actions: ["read", "countOrdered"] },
        OSRET_GETDAT: { actions: ["fillFifo", "reportFailure", "countServed"] },
      },
    },
    writing: {
      on: {
        DIRDEV_PUTDAT: { actions: ["fetchFromFifo", "countOrdered"] },
        OSRET_PUTDAT: { actions: ["releaseMemory", "reportFailure", "countServed"] },
      },
    },
    draining: {
      description: "A reset is confirmed only when the disk has served everything.",
      on: { OSRET_GETDAT: served("fillFifo"), OSRET_PUTDAT: served("releaseMemory") },
    },
    closed: { type: "final" },
  },
  on: {
    MEMDEV_DATREC: { actions: "writeOnceGathered" },
    DIRDEV_RESSTR: [
      { guard: "hasPending", target: ".draining" },
      { target: ".ready", actions: reset },
    ],
    ...failOnAnyOther,
  },
});
