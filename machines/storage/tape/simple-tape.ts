import { setup } from "xstate";
import { failOnAnyOther, narrow, present } from "../../core/chart.ts";
import { Queue } from "../../core/containers/queue.ts";
import type { Nanos } from "../../core/units.ts";
import { OS } from "../../protocol/addresses.ts";
import type { Wake } from "../../protocol/message.ts";
import { streamAlarm } from "../../protocol/signal.ts";
import type { Access, ToTape } from "../../protocol/storage.ts";
import { streamManager } from "../../protocol/stream-manager.ts";
import type { Alarm, InWorld, OnStream } from "../../protocol/world.ts";
import type { TapeSettings } from "./parameters.ts";

interface Shared extends InWorld {
  readonly tape: Pick<TapeSettings, "access">;
}

type Input = Shared & OnStream & { readonly pace: Nanos };

interface Context extends Input {
  readonly alarm: Alarm;
  readonly queue: Queue<Access>;
}

/** One copy's use of the tape. It streams no faster than the copy's pace, and so spaces the disk's writes too. */
export const tapeStream = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToTape | Wake },
  guards: { hasWork: ({ context }) => context.queue.length > 0 },
  actions: {
    locate: ({ context }) => context.alarm.set(context.world.now() + context.tape.access),
    enqueue: ({ context, event }) => context.queue.push(narrow(event, "OSTAP_ACCESS").access),
    transfer: ({ context }) => context.alarm.set(context.world.now() + context.pace),
    finish: ({ context: { world, streamId, queue, pace } }) => {
      const access = present(queue.shift(), "access");
      world.observe({ kind: "access", streamId, medium: "tape", write: access.write, bits: access.length, busy: pace });
      world.send(OS, { type: "TAPOS_ACCESS", streamId, access });
    },
  },
}).createMachine({
  id: "tapeStream",
  context: ({ input }) => ({ ...input, alarm: streamAlarm(input), queue: new Queue() }),
  initial: "locating",
  states: {
    locating: { entry: "locate", on: { WAKE: "ready" } },
    ready: { always: { guard: "hasWork", target: "streaming" }, on: { OSTAP_FILCLS: "released" } },
    streaming: { entry: "transfer", on: { WAKE: { target: "ready", actions: "finish" } } },
    released: { type: "final" },
  },
  on: { OSTAP_ACCESS: { actions: "enqueue" }, ...failOnAnyOther },
});

/** The paper's archive: any number of copies at once, each after a fixed time to reach its film. */
export const simpleTape = streamManager<Shared, ToTape>({ id: "simpleTape", opens: { OSTAP_FILOPN: tapeStream } });
