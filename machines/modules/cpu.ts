import { setup } from "xstate";
import { failOnAnyOther, narrow } from "../core/chart.ts";
import { type Nanos, toNanos } from "../core/units.ts";
import { NO_STREAM, type Wake } from "../protocol/message.ts";
import type { ToCpu } from "../protocol/modules.ts";
import type { InWorld } from "../protocol/world.ts";
import { RunQueue, Thread } from "./run-queue.ts";

interface Input extends InWorld {
  readonly cores: number;
  readonly quantum: Nanos;
  /** What a message costs one of the server's managers; the second is in seconds. */
  readonly perMessage: Nanos;
  readonly perBit: number;
}

interface Context extends Input {
  readonly threads: RunQueue;
  /** The managers share one thread, which keeps their messages in order. */
  readonly managers: Thread;
}

/** A host's processor. */
export const cpu = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToCpu | Wake },
  guards: {
    isIdle: ({ context }) => context.threads.isIdle,
    isContended: ({ context }) => context.threads.isContended,
  },
  actions: {
    addJob: ({ context: { world, threads }, event }) => {
      const { job, time, replyTo } = narrow(event, "CPU_REQUST");
      const done = () => world.send(replyTo, { type: "CPU_FINISH", streamId: NO_STREAM, job });
      threads.add(new Thread(), { time, arrivedAt: world.now(), done });
    },
    addMessage: ({ context: { world, threads, managers, perMessage, perBit }, event }) => {
      const { from, to, message } = narrow(event, "BUS_DIVERTED");
      const time = perMessage + toNanos(perBit * (message.bits ?? 0));
      threads.add(managers, { time, arrivedAt: world.now(), done: () => world.forward(from, to, message) });
    },
    wakeCore: ({ context, event }) => context.threads.wake(event.streamId),
  },
}).createMachine({
  id: "cpu",
  context: ({ input }) => ({
    ...input,
    threads: new RunQueue(input.world, input.cores, input.quantum),
    managers: new Thread(),
  }),
  initial: "idle",
  states: {
    choosing: {
      always: [
        { guard: "isIdle", target: "idle" },
        { guard: "isContended", target: "contended" },
        { target: "running" },
      ],
    },
    idle: {},
    running: {},
    contended: { description: "More threads want a core than there are, and take turns." },
  },
  on: {
    CPU_REQUST: { target: ".choosing", actions: "addJob" },
    BUS_DIVERTED: { target: ".choosing", actions: "addMessage" },
    WAKE: { target: ".choosing", actions: "wakeCore" },
    ...failOnAnyOther,
  },
});
