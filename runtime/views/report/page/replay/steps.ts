import { type Excerpt, NOBODY } from "../../data.ts";

/** A component, or with a stream its child for that stream. */
export interface Actor {
  readonly address: string;
  readonly streamId: number;
}

export interface State {
  readonly machine: string;
  readonly leaves: readonly string[];
}

export interface Step {
  readonly index: number;
  readonly seconds: number;
  /** Absent for the ring of an alarm. */
  readonly from: string | undefined;
  readonly to: string;
  readonly label: string;
  readonly parameters: string;
  readonly streamId: number;
  readonly hasChild: boolean;
}

/** By address, and then by stream, where 0 is the component itself. */
export type States = Map<string, Map<number, State>>;

export const nameOf = ({ address, streamId }: Actor): string => (streamId ? `${address}/stream-${streamId}` : address);

export const showTime = (seconds: number): string => `${seconds.toFixed(6)} s`;

export const stepsOf = ({ steps }: Excerpt, names: readonly string[]): Step[] =>
  steps.map(([seconds, from, to, type, streamId, , childState, block, parameters], index) => ({
    index,
    seconds,
    from: names[from],
    to: names[to] ?? "",
    label: `${names[type]}${block === null ? "" : ` #${block}`}`,
    parameters: names[parameters] ?? "",
    streamId,
    hasChild: childState !== NOBODY,
  }));

export function statesAfter({ initial, earlier = [], steps }: Excerpt, last: number, names: readonly string[]): States {
  const indices = new Map<number, Map<number, number>>();
  function set(address: number, streamId: number, state: number): void {
    const family = indices.get(address) ?? new Map<number, number>();
    indices.set(address, family);
    if (state === NOBODY) family.delete(streamId);
    else family.set(streamId, state);
  }
  for (const actor of last < 0 ? initial : [...initial, ...earlier]) set(...actor);
  for (const [, , to, , streamId, state, childState] of steps.slice(0, last + 1)) {
    set(to, streamId, childState);
    set(to, 0, state);
  }
  const stateOf = (index: number): State => {
    const [machine = "", ...leaves] = (names[index] ?? "").split(" ");
    return { machine, leaves };
  };
  return new Map(
    [...indices].map(([address, family]) => [
      names[address] ?? "",
      new Map([...family].map(([streamId, state]) => [streamId, stateOf(state)])),
    ]),
  );
}
