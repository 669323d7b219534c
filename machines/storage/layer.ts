import { setup } from "xstate";
import { failOnAnyOther, narrow } from "../core/chart.ts";
import type { FromLayer, Io, ToLayer } from "../protocol/io.ts";
import type { InWorld } from "../protocol/world.ts";
import { finish, type Part, SplitJoin } from "./split-join.ts";

export type FileChange = Extract<ToLayer, { type: "IO_FILSET" }>;

interface Definition<Input> {
  readonly id: string;
  /** The requests to the layers below, or nothing if the request must fail. */
  partsOf(input: Input, io: Io): readonly Part[] | undefined;
  changeFile(input: Input, change: FileChange): void;
}

/** A layer that only maps each request to others, and answers when they have been answered. */
export function mappingLayer<Input extends InWorld & { readonly self: string }>({
  id,
  partsOf,
  changeFile,
}: Definition<Input>) {
  return setup({
    types: {
      input: {} as Input,
      context: {} as { input: Input; requests: SplitJoin<Io> },
      events: {} as ToLayer | FromLayer,
    },
    guards: { isIdle: ({ context }) => context.requests.isIdle },
    actions: {
      split: ({ context: { input, requests }, event }) => {
        const { io } = narrow(event, "IO_REQUST");
        const parts = partsOf(input, io);
        if (parts) requests.split(io, parts);
        else finish(input.world, io, true);
      },
      join: ({ context, event }) => context.requests.join(narrow(event, "IO_FINISH")),
      changeFile: ({ context, event }) => changeFile(context.input, narrow(event, "IO_FILSET")),
    },
  }).createMachine({
    id,
    context: ({ input }) => ({
      input,
      requests: new SplitJoin<Io>(input.world, input.self, ({ whole, failed }) => finish(input.world, whole, failed)),
    }),
    initial: "idle",
    states: {
      idle: { on: { IO_REQUST: { target: "joining", actions: "split" } } },
      joining: {
        description: "Parts of requests are with the layers below.",
        always: { guard: "isIdle", target: "idle" },
        on: { IO_REQUST: { actions: "split" }, IO_FINISH: { actions: "join" } },
      },
    },
    on: { IO_FILSET: { actions: "changeFile" }, ...failOnAnyOther },
  });
}
