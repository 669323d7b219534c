import type { AnyStateMachine, AnyStateNode, AnyTransitionDefinition } from "xstate";
import { failOnAnyOther, passOnFaults } from "../../../machines/core/chart.ts";

export interface Transition {
  /** The event and its guard, as a reader would say them. */
  readonly trigger: string;
  readonly actions: readonly string[];
  readonly targets: readonly State[];
}

/** A state as it is drawn, whatever the format. */
export interface State {
  /** Unique in its chart, and an identifier in every format. */
  readonly id: string;
  readonly name: string;
  /** The names below the root, joined by dots. */
  readonly path: string;
  readonly type: AnyStateNode["type"];
  readonly description: string | undefined;
  readonly entry: readonly string[];
  readonly exit: readonly string[];
  readonly children: readonly State[];
  readonly initial: State | undefined;
  readonly transitions: Transition[];
}

/** An action or guard is a name, an object with a name, or a function; XState's own functions carry a type. */
export function nameOf(step: unknown): string {
  if (typeof step === "string") return step;
  const { type, name, guards } = step as { type?: string; name?: string; guards?: unknown[] };
  if (guards && name === "not") return `not ${nameOf(guards[0])}`;
  if (guards) return guards.map(nameOf).join(` ${name} `);
  return type?.replace(/^xstate\./, "") ?? (name || "inline");
}

/** Takes them from the configuration, since XState adds its own to a state for each `after` timer. */
const writtenActions = (actions: unknown): string[] => [actions ?? []].flat().map(callOf);

/** With its parameters where they are plain values, since several transitions may differ in nothing else. */
function callOf(step: unknown): string {
  const { params } = step as { params?: unknown };
  const values = (typeof params === "object" ? Object.values(params ?? {}) : [params]).flat();
  const plain = values.filter((value) => ["string", "number", "boolean"].includes(typeof value));
  return plain.length > 0 ? `${nameOf(step)}(${plain.join(", ")})` : nameOf(step);
}

const PLUMBING: unknown[] = [...Object.values(failOnAnyOther), ...Object.values(passOnFaults)].map(
  ({ actions }) => actions,
);

function eventOf(transition: AnyTransitionDefinition): string {
  const { eventType } = transition;
  if ("delay" in transition) return `after ${transition.delay}${typeof transition.delay === "number" ? " ms" : ""}`;
  if (eventType === "") return "always";
  if (eventType === "*") return "any message";
  if (eventType.startsWith("xstate.done.actor.")) return "child done";
  return eventType.startsWith("xstate.done.state.") ? "done" : eventType;
}

function triggerOf(transition: AnyTransitionDefinition, rank: number): string {
  if (transition.guard) return `${eventOf(transition)} [${callOf(transition.guard)}]`;
  return rank > 0 ? `${eventOf(transition)} [else]` : eventOf(transition);
}

export const statesOf = (state: State): State[] => [state, ...state.children.flatMap(statesOf)];

export const contains = (outer: State, inner: State): boolean => statesOf(outer).includes(inner);

/** A machine's root state, without the transitions that only make failure loud. */
export function chartOf(machine: AnyStateMachine): State {
  const states = new Map<AnyStateNode, State>();
  const visit = (node: AnyStateNode): State => {
    const children = Object.values(node.states).map(visit);
    const state: State = {
      id: `s${states.size}`,
      name: node.key,
      path: node.path.join("."),
      type: node.type,
      description: node.description,
      entry: writtenActions(node.config.entry),
      exit: writtenActions(node.config.exit),
      children,
      initial: children.find(({ name }) => name === node.config.initial),
      transitions: [],
    };
    states.set(node, state);
    return state;
  };
  const root = visit(machine.root);
  for (const [node, state] of states) {
    for (const candidates of [node.always ?? [], ...node.transitions.values()]) {
      for (const [rank, transition] of candidates.entries()) {
        if (transition.actions.some((action) => PLUMBING.includes(action))) continue;
        state.transitions.push({
          trigger: triggerOf(transition, rank),
          actions: transition.actions.map(callOf),
          targets: (transition.target ?? []).flatMap((target) => states.get(target) ?? []),
        });
      }
    }
  }
  return root;
}

/** The triggers that lead from a state to each of its targets: one arrow for each pair. */
export function arrowsFrom({ transitions }: State): Map<State, string[]> {
  const arrows = new Map<State, string[]>();
  for (const { trigger, targets } of transitions) {
    for (const target of targets) arrows.set(target, [...(arrows.get(target) ?? []), trigger]);
  }
  return arrows;
}

/** What a state does without being left, as pairs of occasion and actions. */
export function activitiesOf({ entry, exit, transitions }: State): [occasion: string, actions: string][] {
  const staying = transitions.filter(({ targets }) => targets.length === 0);
  const ends = [
    { trigger: "entry", actions: entry },
    { trigger: "exit", actions: exit },
  ].filter(({ actions }) => actions.length > 0);
  return [...ends, ...staying].map(({ trigger, actions }) => [trigger, actions.join(", ") || "ignore"]);
}
