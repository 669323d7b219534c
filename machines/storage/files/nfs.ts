import { assign, setup } from "xstate";
import { failOnAnyOther, narrow } from "../../core/chart.ts";
import type { Flow } from "../../network/flow.ts";
import type { FromLayer, Io, NfsCall, NfsReply, ToLayer } from "../../protocol/io.ts";
import type { Address } from "../../protocol/message.ts";
import type { InWorld } from "../../protocol/world.ts";
import { finish, SplitJoin } from "../split-join.ts";

/** The RPC and NFS headers of a call or a reply, by our assumption. */
export const RPC_BITS = 160 * 8;

interface ClientInput extends InWorld {
  readonly calls: Flow<NfsCall>;
}

/** The near end of a mount: each request becomes a call across the network. */
export const nfsClient = setup({
  types: {
    input: {} as ClientInput,
    context: {} as ClientInput & { awaited: number },
    events: {} as ToLayer | NfsReply,
  },
  guards: { isLastReply: ({ context }) => context.awaited === 1 },
  actions: {
    call: ({ context: { world, calls }, event }) => {
      const { streamId, io } = narrow(event, "IO_REQUST");
      calls.send(world, { type: "NFS_CALL", streamId, io }, RPC_BITS + (io.write ? io.length : 0));
    },
    changeFile: ({ context: { world, calls }, event }) => calls.send(world, narrow(event, "IO_FILSET"), RPC_BITS),
    finish: ({ context, event }) => {
      const { io, failed } = narrow(event, "NFS_REPLY");
      finish(context.world, io, failed);
    },
    countCall: assign({ awaited: ({ context }) => context.awaited + 1 }),
    countReply: assign({ awaited: ({ context }) => context.awaited - 1 }),
  },
}).createMachine({
  id: "nfsClient",
  context: ({ input }) => ({ ...input, awaited: 0 }),
  initial: "idle",
  states: {
    idle: {},
    calling: {
      on: {
        NFS_REPLY: [
          { guard: "isLastReply", target: "idle", actions: ["finish", "countReply"] },
          { actions: ["finish", "countReply"] },
        ],
      },
    },
  },
  on: {
    IO_REQUST: { target: ".calling", actions: ["call", "countCall"] },
    IO_FILSET: { actions: "changeFile" },
    ...failOnAnyOther,
  },
});

interface ServerInput extends InWorld {
  readonly self: string;
  readonly files: Address<ToLayer>;
  readonly replies: Flow<NfsReply>;
}

/** The far end of a mount: it makes each call on its own node's files. */
export const nfsServer = setup({
  types: {
    input: {} as ServerInput,
    context: {} as ServerInput & { calls: SplitJoin<Io> },
    events: {} as NfsCall | FromLayer,
  },
  guards: { isIdle: ({ context }) => context.calls.isIdle },
  actions: {
    serve: ({ context, event }) => {
      const { io } = narrow(event, "NFS_CALL");
      context.calls.split(io, [{ ...io, to: context.files }]);
    },
    join: ({ context, event }) => context.calls.join(narrow(event, "IO_FINISH")),
    changeFile: ({ context, event }) => context.world.send(context.files, narrow(event, "IO_FILSET")),
  },
}).createMachine({
  id: "nfsServer",
  context: ({ input, input: { world, self, replies } }) => ({
    ...input,
    calls: new SplitJoin<Io>(world, self, ({ whole: io, failed }) =>
      replies.send(
        world,
        { type: "NFS_REPLY", streamId: io.streamId, io, failed },
        RPC_BITS + (io.write || failed ? 0 : io.length),
      ),
    ),
  }),
  initial: "idle",
  states: {
    idle: {},
    serving: { always: { guard: "isIdle", target: "idle" }, on: { IO_FINISH: { actions: "join" } } },
  },
  on: { NFS_CALL: { target: ".serving", actions: "serve" }, IO_FILSET: { actions: "changeFile" }, ...failOnAnyOther },
});
