import type { AnyMachineSnapshot, AnyStateMachine, StateValue } from "xstate";
import { remembered } from "../../../machines/core/containers/remembered.ts";
import { toSeconds } from "../../../machines/core/units.ts";
import type { StreamId } from "../../../machines/protocol/message.ts";
import { NO_STREAM } from "../../../machines/protocol/message.ts";
import { childId, streamOf } from "../../../machines/protocol/stream-manager.ts";
import type { Step } from "../../kernel/kernel.ts";
import type { Simulation } from "../../simulation/simulation.ts";
import { showParameters } from "../brief.ts";
import { svgOf } from "../charts/svg.ts";
import type { Excerpt, Recording } from "./data.ts";
import { NOBODY } from "./data.ts";

const MOST_LETTERS = 200;

const leavesOf = (value: StateValue): string[] =>
  typeof value === "string"
    ? [value]
    : Object.entries(value).flatMap(([key, inner = {}]) => {
        const leaves = leavesOf(inner);
        return leaves.length === 0 ? key : leaves.map((leaf) => `${key}.${leaf}`);
      });

/** A step with the states that it led to. It is put into words only if it is shown. */
export interface Noted {
  readonly step: Step;
  readonly streamId: StreamId;
  readonly state: string;
  readonly childState: string | undefined;
}

export type ActorState<State = string> = readonly [address: string, streamId: StreamId, state: State];

/** Reads the states of a run's actors. */
export class StateReader {
  private readonly simulation: Simulation;
  private readonly known = new Map<AnyStateMachine, Map<string, string>>();
  /** A playout buffer's alarm names no stream, but belongs to the one that it shows. */
  private readonly showing = new Map<string, StreamId>();

  constructor(simulation: Simulation) {
    this.simulation = simulation;
    simulation.kernel.watch(simulation.kernel.observations, {
      next: ({ source, observation }) => {
        if (observation.kind === "pictureStarted") this.showing.set(source, observation.streamId);
      },
    });
  }

  /** Those of which a state has been read. */
  get machines(): AnyStateMachine[] {
    return [...this.known.keys()];
  }

  note(step: Step): Noted {
    const streamId = step.message.streamId || (this.showing.get(step.to) ?? NO_STREAM);
    const snapshot = this.snapshotAt(step.to);
    const child = snapshot.children[childId(streamId)];
    return { step, streamId, state: this.stateOf(snapshot), childState: child && this.stateOf(child.getSnapshot()) };
  }

  allStates(): ActorState[] {
    const addresses = this.simulation.hosts.flatMap(({ components }) => components.map(({ address }) => address));
    return addresses.flatMap((address) => {
      const snapshot = this.snapshotAt(address);
      const children = Object.keys(snapshot.children).map((id) => [streamOf(id), snapshot.children[id].getSnapshot()]);
      return [[NO_STREAM, snapshot], ...children].map(
        ([streamId, actor]) => [address, streamId, this.stateOf(actor)] as const,
      );
    });
  }

  private snapshotAt(address: string): AnyMachineSnapshot {
    return this.simulation.kernel.actorAt(address).getSnapshot();
  }

  private stateOf({ machine, value }: AnyMachineSnapshot): string {
    const leaves = typeof value === "string" ? value : leavesOf(value).join(" ");
    return remembered(
      remembered(this.known, machine, () => new Map<string, string>()),
      leaves,
      () => `${machine.id} ${leaves}`,
    );
  }
}

export const chartsOf = async (machines: readonly AnyStateMachine[]): Promise<Recording["charts"]> =>
  Object.fromEntries(await Promise.all(machines.map(async (machine) => [machine.id, await svgOf(machine)])));

/** Turns steps into a recording's numbers, and gathers the names that those stand for. */
export class Names {
  private readonly indices = new Map<string, number>();

  get all(): string[] {
    return [...this.indices.keys()];
  }

  excerptOf(initial: readonly ActorState[], steps: readonly Noted[]): Excerpt {
    return {
      initial: this.statesOf(initial),
      steps: steps.map(({ step: { at, from, to, message }, streamId, state, childState }) => [
        toSeconds(at),
        this.indexOf(from),
        this.indexOf(to),
        this.indexOf(message.type),
        streamId,
        this.indexOf(state),
        this.indexOf(childState),
        message.block ?? null,
        this.indexOf(showParameters(message).slice(0, MOST_LETTERS)),
      ]),
    };
  }

  statesOf(states: readonly ActorState<string | undefined>[]): Excerpt["initial"] {
    return states.map(([address, streamId, state]) => [this.indexOf(address), streamId, this.indexOf(state)]);
  }

  hostsOf({ hosts }: Simulation): Recording["hosts"] {
    return hosts.map(({ name, components }) => ({
      name,
      addresses: components.map(({ address }) => this.indexOf(address)),
    }));
  }

  private indexOf(name: string | undefined): number {
    return name === undefined ? NOBODY : remembered(this.indices, name, () => this.indices.size);
  }
}
