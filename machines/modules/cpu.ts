import { setup } from "xstate";
import { failOnAnyOther, narrow } from "../core/chart.ts";
import { type Nanos, toNanos } from "../core/units.ts";
import type { RunEnd } from "../protocol/message.ts";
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

const onWork = <const Transitions>(transitions: Transitions) => ({
  CPU_REQUST: transitions,
  BUS_DIVERTED: transitions,
});

const JOIN_THREAD = { guard: "isThreadScheduled", actions: "addTask" } as const;
const KEEP_RUNNING = { actions: ["charge", "keepRunning"] } as const;

/** A host's processor. Round robin: a thread keeps its core until it is done, or has had a quantum while another waits. */
export const cpu = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToCpu | Wake | RunEnd },
  guards: {
    isThreadScheduled: ({ context, event }) => event.type === "BUS_DIVERTED" && context.managers.isScheduled,
    isLastFreeCore: ({ context }) => context.threads.freeCores === 1,
    isThreadDone: ({ context, event }) => context.threads.isThreadDone(event.streamId),
    isDoneAndOneWaits: ({ context: { threads }, event }) =>
      threads.isThreadDone(event.streamId) && threads.waiting === 1,
    isQuantumOver: ({ context, event }) => context.threads.isQuantumOver(event.streamId),
  },
  actions: {
    reportUnfinished: ({ context }) => context.threads.reportUnfinished(),
    addTask: ({ context: { world, threads, managers, perMessage, perBit }, event }) => {
      const work = narrow(event, "CPU_REQUST", "BUS_DIVERTED");
      const arrivedAt = world.now();
      if (work.type === "CPU_REQUST") {
        const done = () => world.send(work.replyTo, { type: "CPU_FINISH", streamId: NO_STREAM, job: work.job });
        threads.add(new Thread(), { time: work.time, arrivedAt, done });
      } else {
        const time = perMessage + toNanos(perBit * (work.message.bits ?? 0));
        threads.add(managers, { time, arrivedAt, done: () => world.forward(work.from, work.to, work.message) });
      }
    },
    startOnFreeCore: ({ context }) => context.threads.startOnFreeCore(),
    beginTimeSlicing: ({ context }) => context.threads.beginTimeSlicing(),
    charge: ({ context, event }) => context.threads.charge(event.streamId),
    keepRunning: ({ context, event }) => context.threads.keepRunning(event.streamId),
    handOver: ({ context, event }) => context.threads.handOver(event.streamId),
  },
}).createMachine({
  id: "cpu",
  context: ({ input }) => ({
    ...input,
    threads: new RunQueue(input.world, input.cores, input.quantum),
    managers: new Thread(),
  }),
  initial: "coreFree",
  states: {
    coreFree: {
      on: {
        ...onWork([
          JOIN_THREAD,
          { guard: "isLastFreeCore", target: "allCoresBusy", actions: ["addTask", "startOnFreeCore"] },
          { actions: ["addTask", "startOnFreeCore"] },
        ]),
        WAKE: [{ guard: "isThreadDone", actions: "handOver" }, KEEP_RUNNING],
      },
    },
    allCoresBusy: {
      on: {
        ...onWork([JOIN_THREAD, { target: "contended", actions: ["addTask", "beginTimeSlicing"] }]),
        WAKE: [{ guard: "isThreadDone", target: "coreFree", actions: "handOver" }, KEEP_RUNNING],
      },
    },
    contended: {
      description: "More threads want a core than there are, and take turns.",
      on: {
        ...onWork({ actions: "addTask" }),
        WAKE: [
          { guard: "isDoneAndOneWaits", target: "allCoresBusy", actions: "handOver" },
          { guard: "isThreadDone", actions: "handOver" },
          { guard: "isQuantumOver", actions: ["charge", "handOver"] },
          KEEP_RUNNING,
        ],
      },
    },
  },
  on: { RUN_END: { actions: "reportUnfinished" }, ...failOnAnyOther },
});
