import { setup } from "xstate";
import { failOnAnyOther, ignore, narrow, present } from "../../core/chart.ts";
import { Queue } from "../../core/containers/queue.ts";
import { SECTOR_BITS, type ToDrive } from "../../protocol/io.ts";
import type { RunEnd, Wake } from "../../protocol/message.ts";
import { reportWaiting } from "../../protocol/statistic.ts";
import type { InWorld } from "../../protocol/world.ts";
import { CommandQueue, type Scheduling } from "./command-queue.ts";
import { DriveClock } from "./drive-clock.ts";
import { controllerTime, flashTiming, type SsdSpec } from "./flash.ts";
import { answer, type Job, jobOf, type Service } from "./job.ts";

interface Input extends InWorld, Scheduling {
  readonly spec: SsdSpec;
}

interface Context extends Input {
  readonly clock: DriveClock;
  readonly queue: CommandQueue;
  /** One entry for each occupied channel. They pass the controller, and so finish, in this order. */
  readonly inFlight: Queue<Service & { readonly job: Job }>;
}

const arrivalOf = ({ world, spec }: Context, event: ToDrive | Wake | RunEnd) =>
  jobOf(narrow(event, "IO_REQUST").io, spec.capacityBits, world.now());

function occupyChannel({ spec, clock, inFlight }: Context, job: Job): void {
  const timing = flashTiming(spec, job.io.write);
  const controllerFreeAt = inFlight.length > 0 ? present(inFlight.peek(inFlight.length - 1), "request").doneAt : 0;
  const busy = controllerTime(timing, (job.end - job.start) * SECTOR_BITS);
  inFlight.push({ job, busy, doneAt: Math.max(clock.now() + timing.access, controllerFreeAt) + busy });
}

/** A solid-state drive: parallel channels behind one controller. */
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
    fillChannels: ({ context }) => {
      const { queue, inFlight, spec } = context;
      while (queue.length > 0 && inFlight.length < spec.channels) {
        occupyChannel(context, present(queue.take(), "request to serve"));
      }
    },
    awaitOldest: ({ context }) => context.clock.wakeAt(present(context.inFlight.peek(), "request").doneAt),
    finishOldest: ({ context: { world, clock, inFlight } }) => {
      const { job, busy } = present(inFlight.shift(), "request");
      answer(world, job, { busy: clock.stretch(busy) });
    },
    slowDown: ({ context, event }) => context.clock.slowBy(narrow(event, "FLT_SLOWED").factor),
    stop: ({ context }) => context.clock.stop(),
    failAll: ({ context: { world, inFlight, queue } }) => {
      for (const { job } of inFlight.drain()) answer(world, job, "failed");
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
    inFlight: new Queue(),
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
      entry: ["fillChannels", "awaitOldest"],
      on: {
        IO_REQUST: { actions: ["enqueue", "fillChannels"] },
        WAKE: [
          { guard: "hasMore", actions: ["finishOldest", "fillChannels", "awaitOldest"] },
          { target: "idle", actions: "finishOldest" },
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
