import { type AnyStateMachine, createMachine, type InputFrom } from "xstate";
import { passOnFaults } from "../core/chart.ts";
import type { World } from "./world.ts";

/** A machine at an address on the bus. */
export interface Component {
  readonly address: string;
  readonly machine: AnyStateMachine;
  readonly input: object;
  /** Its messages go there first, as BUS_DIVERTED, and reach it when they are forwarded from there. */
  readonly via?: string;
  /** It gets BUS_OVERHEARD whenever a message of one of these names is delivered anywhere. */
  readonly overhears?: readonly string[];
}

/** Components that run on one computer. */
export interface Host {
  readonly name: string;
  readonly components: readonly Component[];
}

export const component = <Machine extends AnyStateMachine>(
  address: string,
  machine: Machine,
  input: Omit<InputFrom<Machine>, "world">,
): Component => ({ address, machine, input });

interface Input {
  readonly components: readonly Component[];
  readonly worldOf: (address: string) => World;
}

/** The root of a host's actor tree. It spawns the components, whose faults come up to it. */
export const hostMachine = createMachine({
  id: "host",
  types: { input: {} as Input },
  initial: "running",
  states: { running: {} },
  on: passOnFaults,
  // One assignment, since each spawnChild would copy the children so far.
  context: ({ input: { components, worldOf }, spawn }) => {
    // A spread would give each input a shape of its own.
    for (const { address, machine, input } of components)
      spawn(machine, { id: address, input: Object.assign({}, input, { world: worldOf(address) }) });
    return {};
  },
});
