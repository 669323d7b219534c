import type { AnyStateMachine, AnyStateNode, AnyTransitionDefinition } from "xstate";
import { isBuiltinAction, isBuiltinGuard } from "./internals.ts";

/** A guard or an action, with its name looked up. */
export interface Call {
  readonly implementation: object;
  readonly params: unknown;
}

/** All that one transition does to a machine in one state. */
export interface Move {
  /** Exits, the transition's own, and entries, in XState's order. */
  readonly actions: readonly Call[];
  readonly leaf: AnyStateNode;
}

const UNDERSTOOD = ["xstate.assign", "xstate.spawnChild", "xstate.stopChild"];

/** The state and its ancestors, innermost first. */
const lineOf = (node: AnyStateNode): AnyStateNode[] => [node, ...(node.parent ? lineOf(node.parent) : [])];

const nodesOf = (node: AnyStateNode): AnyStateNode[] => [node, ...Object.values(node.states).flatMap(nodesOf)];

/** Whether the machine is always in exactly one leaf state, and gets there by its transitions' actions alone. */
export const isSimple = (machine: AnyStateMachine): boolean =>
  (machine.options?.maxIterations ?? Infinity) === Infinity &&
  nodesOf(machine.root).every(
    ({ type, invoke, config }) =>
      type !== "parallel" && type !== "history" && invoke.length === 0 && typeof config.initial !== "object",
  );

export function callOf(named: unknown, implementations: Readonly<Record<string, unknown>>): Call | undefined {
  if (typeof named === "function") return { implementation: named, params: undefined };
  const { type, params } = (typeof named === "string" ? { type: named } : named) as { type: string; params?: unknown };
  const implementation = implementations[type];
  return typeof implementation === "function" ? { implementation, params } : undefined;
}

export function guardOf({ guard, source }: AnyTransitionDefinition): Call | undefined {
  const call = callOf(guard, source.machine.implementations.guards);
  return call && !isBuiltinGuard(call.implementation) ? call : undefined;
}

/** In the order in which XState tries them: from the leaf outwards, and in each state the name before wildcards. */
export const candidatesOf = (leaf: AnyStateNode, type: string): AnyTransitionDefinition[] =>
  lineOf(leaf).flatMap(({ transitions }) => {
    const matches = (key: string) => key === "*" || (key.endsWith(".*") && `${type}.`.startsWith(key.slice(0, -1)));
    const wildcards = [...transitions.keys()].filter((key) => key !== type && matches(key));
    return [type, ...wildcards.sort((a, b) => b.length - a.length)].flatMap((key) => transitions.get(key) ?? []);
  });

export const eventlessOf = (leaf: AnyStateNode): AnyTransitionDefinition[] =>
  lineOf(leaf).flatMap(({ always }) => always ?? []);

/** Undefined if the transition, or any eventless one that could follow it, does something that we do not understand. */
export function provenMove(leaf: AnyStateNode, transition: AnyTransitionDefinition): Move | undefined {
  const move = moveOf(leaf, transition);
  const reached = new Set(move ? [move.leaf] : []);
  for (const from of reached) {
    for (const eventless of eventlessOf(from)) {
      const next = moveOf(from, eventless);
      // XState ends at an eventless transition that changes nothing, which we could not tell in advance.
      const mayChangeNothing =
        next?.leaf === from && !next.actions.some(({ implementation }) => isBuiltinAction(implementation));
      if (!next || mayChangeNothing || (eventless.guard && !guardOf(eventless))) return undefined;
      reached.add(next.leaf);
    }
  }
  return move;
}

function moveOf(leaf: AnyStateNode, transition: AnyTransitionDefinition): Move | undefined {
  const { source, target: targets = [], reenter } = transition;
  const [target] = targets;
  const staysInside = !target || (!reenter && lineOf(target).includes(source));
  const domain = staysInside
    ? source
    : lineOf(target)
        .slice(1)
        .find((node) => lineOf(source).indexOf(node) > 0);
  const next = target ? initialLeafOf(target) : leaf;
  if (!domain || targets.length > 1 || next.type === "final") return undefined;

  const below = (node: AnyStateNode) => (target ? lineOf(node).slice(0, lineOf(node).indexOf(domain)) : []);
  const actions = [
    ...below(leaf).flatMap(({ exit }) => exit),
    ...transition.actions,
    ...below(next)
      .reverse()
      .flatMap(({ entry }) => entry),
  ].map((action) => callOf(action, source.machine.implementations.actions));
  return actions.every(isUnderstood) ? { actions, leaf: next } : undefined;
}

const initialLeafOf = (node: AnyStateNode): AnyStateNode =>
  node.type === "compound" ? initialLeafOf(node.initial.target[0] as AnyStateNode) : node;

const isUnderstood = (call: Call | undefined): call is Call =>
  call !== undefined && (!isBuiltinAction(call.implementation) || UNDERSTOOD.includes(call.implementation.type));
