import { setup } from "xstate";
import { failOnAnyOther, ignore, narrow, present } from "../../core/chart.ts";
import type { ToDrive } from "../../protocol/io.ts";
import type { RunEnd, Wake } from "../../protocol/message.ts";
import { reportWaiting } from "../../protocol/statistic.ts";
import type { InWorld, World } from "../../protocol/world.ts";
import { CommandQueue, type Scheduling } from "./command-queue.ts";
import { DriveClock } from "./drive-clock.ts";
import type { ParallelMechanism } from "./job.ts";
import { answer, type Job, jobOf, type Service } from "./job.ts";

interface Input extends InWorld, Scheduling {
  readonly capacityBits: number;
  readonly newMechanism: (world: World) => ParallelMechanism;
}

interface Context extends Input {
  readonly clock: DriveClock;
  readonly queue: CommandQueue;
  readonly mechanism: ParallelMechanism;
  /** In the order in which they will finish. */
  readonly inFlight: (Service & { readonly job: Job })[];
}

const arrivalOf = ({ world, capacityBits }: Context, event: ToDrive | Wake | RunEnd) =>
  jobOf(narrow(event, "IO_REQUST").io, capacityBits, world.now());

function begin({ mechanism, clock, inFlight }: Context, job: Job): void {
  const service = { job, ...mechanism.serve(job, clock.now()) };
  inFlight.splice(inFlight.findLastIndex(({ doneAt }) => doneAt <= service.doneAt) + 1, 0, service);
}

/** A device that works on several requests at once: a solid-state drive, or whatever a benchmark has measured. */
export const ssd = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToDrive | Wake | RunEnd },
  guards: { hasMore: ({ context }) => context.inFlight.length + context.queue.length > 1 },
  actions: {
    reportUnfinished: ({ context: { world, clock, inFlight, queue } }) => {
      for (const { job, busy, doneAt } of inFlight)
        world.observe({
          kind: "workUnfinished",
          arrivedAt: job.arrivedAt,
          busy: clock.stretch(Math.max(0, busy - (doneAt - clock.now()))),
        });
      reportWaiting(world, queue.jobs);
    },
    enqueue: ({ context, event }) => context.queue.add(arrivalOf(context, event)),
    awaitOthers: ({ context }) => context.clock.wakeNow(),
    beginMore: ({ context }) => {
      const { queue, inFlight, mechanism } = context;
      while (queue.length > 0 && mechanism.hasRoom(inFlight.length)) {
        begin(context, present(queue.take(), "request to serve"));
      }
    },
    awaitNext: ({ context }) => context.clock.wakeAt(present(context.inFlight[0], "request").doneAt),
    finishNext: ({ context: { world, clock, inFlight, mechanism } }) => {
      const { job, busy } = present(inFlight.shift(), "request");
      mechanism.release?.(job);
      answer(world, job, { busy: clock.stretch(busy) });
    },
    slowDown: ({ context, event }) => context.clock.slowBy(narrow(event, "FLT_SLOWED").factor),
    stop: ({ context }) => context.clock.stop(),
    failAll: ({ context: { world, inFlight, queue, mechanism } }) => {
      for (const { job } of inFlight.splice(0)) {
        mechanism.release?.(job);
        answer(world, job, "failed");
      }
      for (const job of queue.drain()) answer(world, job, "failed");
    },
    refuse: ({ context, event }) => answer(context.world, arrivalOf(context, event), "failed"),
    resumePace: ({ context }) => context.clock.slowBy(1),
  },
}).createMachine({
  id: "ssd",
  context: ({ input }) => ({
    ...input,
    clock: new DriveClock(input.world),
    queue: new CommandQueue(input),
    mechanism: input.newMechanism(input.world),
    inFlight: [],
  }),
  initial: "idle",
  states: {
    idle: { on: { IO_REQUST: { target: "gathering", actions: "enqueue" } } },
    gathering: {
      description: "Requests of the same instant arrive one by one, and the scheduler must see them all.",
      entry: "awaitOthers",
      on: { IO_REQUST: { actions: "enqueue" }, WAKE: "serving" },
    },
    serving: {
      entry: ["beginMore", "awaitNext"],
      on: {
        IO_REQUST: { actions: ["enqueue", "beginMore", "awaitNext"] },
        WAKE: [
          { guard: "hasMore", actions: ["finishNext", "beginMore", "awaitNext"] },
          { target: "idle", actions: "finishNext" },
        ],
      },
    },
    failed: {
      entry: ["stop", "failAll"],
      on: {
        IO_REQUST: { actions: "refuse" },
        FLT_FAILED: ignore,
        FLT_REPLAC: { target: "idle", actions: "resumePace" },
      },
    },
  },
  on: {
    FLT_FAILED: ".failed",
    FLT_SLOWED: { actions: "slowDown" },
    RUN_END: { actions: "reportUnfinished" },
    ...failOnAnyOther,
  },
});
