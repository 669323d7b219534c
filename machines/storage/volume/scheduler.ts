import { setup } from "xstate";
import { failOnAnyOther, narrow, present } from "../../core/chart.ts";
import { Queue } from "../../core/containers/queue.ts";
import { remembered } from "../../core/containers/remembered.ts";
import { SECOND } from "../../core/units.ts";
import type { FromLayer, Io, ToLayer } from "../../protocol/io.ts";
import type { Address, StreamId } from "../../protocol/message.ts";
import type { InWorld } from "../../protocol/world.ts";
import { HeadQueue } from "../head-queue.ts";
import type { Queued } from "../schedulers.ts";
import { diskSchedulers } from "../schedulers.ts";
import { finish, partOf, SplitJoin } from "../split-join.ts";

interface Waiting extends Queued {
  readonly io: Io;
}

interface Order {
  readonly length: number;
  add(request: Waiting): void;
  take(): Waiting | undefined;
}

/** Each stream with a request has one served, and then goes to the back. Applications count as one stream. */
class RoundRobin implements Order {
  length = 0;
  private readonly byStream = new Map<StreamId, Queue<Waiting>>();

  add(request: Waiting): void {
    this.length++;
    remembered(this.byStream, request.io.streamId, () => new Queue<Waiting>()).push(request);
  }

  take(): Waiting | undefined {
    const [next] = this.byStream;
    if (!next) return undefined;
    const [streamId, queue] = next;
    this.length--;
    this.byStream.delete(streamId);
    if (queue.length > 1) this.byStream.set(streamId, queue);
    return queue.shift();
  }
}

export const volumeOrders = {
  fcfs: (): Order => new HeadQueue<Waiting>(diskSchedulers.fcfs, 0),
  scan: (): Order => new HeadQueue<Waiting>(diskSchedulers.scan, 0),
  "round-robin": (): Order => new RoundRobin(),
};

interface Input extends InWorld {
  readonly self: string;
  readonly below: Address<ToLayer>;
  readonly order: keyof typeof volumeOrders;
  readonly depth: number;
  readonly capacityBits: number;
}

interface Context extends Input {
  readonly waiting: Order;
  readonly requests: SplitJoin<Io>;
  readonly passed: Set<Io>;
}

/** SIMCAN's scheduler in the volume manager. It lets only so many requests through, and keeps the rest in its own order. */
export const volumeScheduler = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToLayer | FromLayer },
  guards: {
    isFull: ({ context }) => context.passed.size >= context.depth,
    hasWaiting: ({ context }) => context.waiting.length > 0,
  },
  actions: {
    enqueue: ({ context: { world, waiting, capacityBits }, event }) => {
      const { io } = narrow(event, "IO_REQUST");
      // A sweep takes no newcomers of a later second, so that none starves.
      waiting.add({
        io,
        deadline: io.deadline,
        position: io.offset / capacityBits,
        batch: Math.floor(world.now() / SECOND),
      });
    },
    passNext: ({ context: { waiting, requests, passed, below } }) => {
      const { io } = present(waiting.take(), "request");
      passed.add(io);
      requests.split(io, [partOf(io, below, io.file, io)]);
    },
    join: ({ context, event }) => context.requests.join(narrow(event, "IO_FINISH")),
  },
}).createMachine({
  id: "volumeScheduler",
  context: ({ input, input: { world, self, order } }) => {
    const passed = new Set<Io>();
    const requests = new SplitJoin<Io>(world, self, ({ whole, failed }) => {
      passed.delete(whole);
      finish(world, whole, failed);
    });
    return { ...input, waiting: volumeOrders[order](), requests, passed };
  },
  initial: "passing",
  states: {
    passing: {
      always: { guard: "isFull", target: "holding" },
      on: { IO_REQUST: { actions: ["enqueue", "passNext"] }, IO_FINISH: { actions: "join" } },
    },
    holding: {
      on: {
        IO_REQUST: { actions: "enqueue" },
        IO_FINISH: [
          { guard: "hasWaiting", actions: ["join", "passNext"] },
          { target: "passing", actions: "join" },
        ],
      },
    },
  },
  on: failOnAnyOther,
});
