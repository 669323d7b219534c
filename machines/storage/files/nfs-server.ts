import { setup } from "xstate";
import { failOnAnyOther, narrow, present } from "../../core/chart.ts";
import { Queue } from "../../core/containers/queue.ts";
import { sumOf } from "../../core/sum.ts";
import type { Nanos } from "../../core/units.ts";
import { toSeconds } from "../../core/units.ts";
import type { Channel } from "../../network/channel.ts";
import type { FromLayer, NfsCall, NfsReply, ToLayer } from "../../protocol/io.ts";
import type { Address } from "../../protocol/message.ts";
import { addTo } from "../../protocol/statistic.ts";
import type { InWorld } from "../../protocol/world.ts";
import type { Errand, SplitJoin } from "../split-join.ts";
import { errandsOf, partOf } from "../split-join.ts";
import { storageStatistics } from "../statistics.ts";

interface Input extends InWorld {
  readonly self: string;
  readonly files: Address<ToLayer>;
  readonly threads: number;
  /** By mount and connection. */
  readonly replies: ReadonlyMap<string, readonly Channel<NfsReply>[]>;
}

type Call = Extract<NfsCall, { type: "NFS_CALL" }>;

interface Context extends Input {
  readonly waiting: Queue<{ readonly message: NfsCall; readonly arrivedAt: Nanos }>;
  /** One call for each busy thread. */
  readonly serving: Set<Call>;
  readonly errands: SplitJoin<Errand>;
}

function reply(
  { world, replies }: Context,
  { mount, connection, io, streamId, chunkBits, times }: Call,
  failed: boolean,
): void {
  present(replies.get(mount)?.[connection], "such connection").send(world, {
    type: "NFS_REPLY",
    streamId,
    io,
    failed,
    chunkBits,
    times,
  });
}

function serve(context: Context, call: Call): void {
  const { files, serving, errands } = context;
  const { io, span, streamId } = call;
  if (!span) {
    reply(context, call, false);
    return;
  }
  function done(failed: boolean): void {
    serving.delete(call);
    reply(context, call, failed);
  }
  serving.add(call);
  errands.split({ streamId, deadline: io.deadline, done }, [partOf(io, files, io.file, span)]);
}

/** The far end of a node's mounts. A thread makes a call on the node's own files, and waits for the answer. */
export const nfsServer = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as NfsCall | FromLayer },
  guards: {
    hasWaiting: ({ context }) => context.waiting.length > 0,
    isServing: ({ context }) => context.serving.size > 0,
  },
  actions: {
    enqueue: ({ context: { world, waiting }, event }) =>
      waiting.push({ message: narrow(event, "NFS_CALL", "IO_FILSET"), arrivedAt: world.now() }),
    employThreads: ({ context, context: { world, files, waiting, serving, threads } }) => {
      while (waiting.length > 0 && serving.size < threads) {
        const { message, arrivedAt } = present(waiting.shift(), "call");
        const waited = world.now() - arrivedAt;
        const times = message.type === "NFS_CALL" && message.times;
        if (waited > 0)
          addTo(
            world,
            storageStatistics.counts.waitSeconds,
            toSeconds(times ? sumOf(times, (time) => world.now() - time) : waited),
          );
        if (message.type === "IO_FILSET") world.send(files, message);
        else serve(context, times && waited > 0 ? { ...message, times: times.map(() => world.now()) } : message);
      }
    },
    join: ({ context, event }) => context.errands.join(narrow(event, "IO_FINISH")),
  },
}).createMachine({
  id: "nfsServer",
  context: ({ input }) => ({
    ...input,
    waiting: new Queue(),
    serving: new Set(),
    errands: errandsOf(input.world, input.self),
  }),
  initial: "idle",
  states: {
    idle: {},
    dispatching: {
      entry: "employThreads",
      always: [
        { guard: "hasWaiting", target: "allThreadsBusy" },
        { guard: "isServing", target: "serving" },
        { target: "idle" },
      ],
    },
    serving: { on: { IO_FINISH: { target: "dispatching", actions: "join" } } },
    allThreadsBusy: {
      on: {
        NFS_CALL: { actions: "enqueue" },
        IO_FILSET: { actions: "enqueue" },
        IO_FINISH: { target: "dispatching", actions: "join" },
      },
    },
  },
  on: {
    NFS_CALL: { target: ".dispatching", actions: "enqueue" },
    IO_FILSET: { target: ".dispatching", actions: "enqueue" },
    ...failOnAnyOther,
  },
});
