import { assign, setup } from "xstate";
import { failOnAnyOther, narrow, present } from "../../core/chart.ts";
import { Queue } from "../../core/containers/queue.ts";
import type { Nanos } from "../../core/units.ts";
import { OS } from "../../protocol/addresses.ts";
import type { Address } from "../../protocol/message.ts";
import { signal } from "../../protocol/signal.ts";
import type { Access } from "../../protocol/storage.ts";
import { streamManager } from "../../protocol/stream-manager.ts";
import type { InWorld, OnStream } from "../../protocol/world.ts";
import { type Cartridge, DRIVE_QUEUE, type ToLibrary, type ToTapeDrive } from "./protocol.ts";
import type { Shelf } from "./shelf.ts";

interface Shared extends InWorld {
  readonly shelf: Shelf;
}

type Input = Shared & OnStream & { readonly pace: Nanos };

interface Context extends Input {
  readonly queue: Queue<{ readonly access: Access; readonly cartridge: Cartridge }>;
  readonly mount?: { readonly drive: Address<ToTapeDrive>; readonly cartridge: Cartridge };
}

const nextOf = ({ queue }: Context) => present(queue.peek(), "access");

/** One copy's use of the library. It keeps its drive until it ends, or its film continues on another cartridge. */
export const libraryCopy = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToLibrary },
  guards: {
    hasWork: ({ context }) => context.queue.length > 0,
    needsOtherCartridge: ({ context }) =>
      context.queue.length > 0 && nextOf(context).cartridge !== context.mount?.cartridge,
  },
  actions: {
    enqueue: ({ context: { queue, shelf }, event }) => {
      const { access } = narrow(event, "OSTAP_ACCESS");
      queue.push({ access, cartridge: shelf.place(access) });
    },
    requestDrive: ({ context, context: { world, streamId } }) =>
      world.send(DRIVE_QUEUE, { type: "TAPQUE_CLAIMD", streamId, cartridge: nextOf(context).cartridge }),
    noteDrive: assign({
      mount: ({ context, event }) => ({
        drive: narrow(event, "DRVTAP_LOCATE").drive,
        cartridge: nextOf(context).cartridge,
      }),
    }),
    releaseDrive: signal(DRIVE_QUEUE, "TAPQUE_RELEAS"),
    transfer: ({ context, context: { world, streamId, mount, pace } }) => {
      const { access } = nextOf(context);
      world.send(present(mount, "drive").drive, { type: "TAPDRV_ACCESS", streamId, access, pace });
    },
    answer: ({ context: { world, streamId, queue } }) =>
      world.send(OS, { type: "TAPOS_ACCESS", streamId, access: present(queue.shift(), "access").access }),
  },
}).createMachine({
  id: "libraryCopy",
  context: ({ input }) => ({ ...input, queue: new Queue() }),
  initial: "opened",
  states: {
    opened: {
      description: "Only its first access tells which cartridge it needs.",
      on: { OSTAP_ACCESS: { target: "waitingForDrive", actions: "enqueue" }, OSTAP_FILCLS: "closed" },
    },
    waitingForDrive: { entry: "requestDrive", on: { DRVTAP_LOCATE: { target: "mounted", actions: "noteDrive" } } },
    mounted: {
      exit: "releaseDrive",
      initial: "ready",
      states: {
        ready: {
          always: [
            { guard: "needsOtherCartridge", target: "#libraryCopy.waitingForDrive" },
            { guard: "hasWork", target: "streaming" },
          ],
          on: { OSTAP_FILCLS: "#libraryCopy.closed" },
        },
        streaming: { entry: "transfer", on: { DRVTAP_ACCESS: { target: "ready", actions: "answer" } } },
      },
    },
    closed: { type: "final" },
  },
  on: { OSTAP_ACCESS: { actions: "enqueue" }, ...failOnAnyOther },
});

/** The library's face to the operating system, which cannot tell it from the simple tape. */
export const tapeLibrary = streamManager<Shared, ToLibrary>({
  id: "tapeLibrary",
  opens: { OSTAP_FILOPN: libraryCopy },
});
