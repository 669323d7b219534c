import { assign, setup } from "xstate";
import { failOnAnyOther, present } from "../core/chart.ts";
import type { Nanos } from "../core/units.ts";
import { toMillis } from "../core/units.ts";
import type { Address, Message } from "../protocol/message.ts";
import type { InWorld } from "../protocol/world.ts";

export interface Fault {
  readonly at: Nanos;
  readonly to: Address;
  readonly message: Message;
  /** On the first of the messages that one of a scenario's faults takes: its name, and what happened in words. */
  readonly label?: { readonly name: string; readonly what: string };
}

interface Context extends InWorld {
  /** Those still to come, earliest first. */
  readonly faults: readonly Fault[];
}

const nextOf = ({ faults }: Context) => present(faults[0], "fault to come");

/** Brings about a scenario's faults, each at its time. */
export const faultInjector = setup({
  types: { input: {} as Context, context: {} as Context },
  delays: { untilNext: ({ context }) => toMillis(nextOf(context).at - context.world.now()) },
  guards: { isMoreToCome: ({ context }) => context.faults.length > 0 },
  actions: {
    strike: ({ context }) => context.world.send(nextOf(context).to, nextOf(context).message),
    moveOn: assign({ faults: ({ context }) => context.faults.slice(1) }),
  },
}).createMachine({
  id: "faultInjector",
  context: ({ input: { world, faults } }) => ({ world, faults: faults.toSorted((a, b) => a.at - b.at) }),
  initial: "choosing",
  states: {
    choosing: { always: [{ guard: "isMoreToCome", target: "waiting" }, { target: "spent" }] },
    waiting: { after: { untilNext: { target: "choosing", actions: ["strike", "moveOn"] } } },
    spent: {},
  },
  on: failOnAnyOther,
});
