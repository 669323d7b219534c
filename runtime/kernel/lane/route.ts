import type { AnyEventObject, AnyStateNode, AnyTransitionDefinition } from "xstate";
import { forwardToChild } from "../../../machines/protocol/stream-manager.ts";
import { type ActionArguments, isBuiltinAction } from "./internals.ts";
import { type Call, callOf, eventlessOf, guardOf, provenMove } from "./moves.ts";

/** What a route needs of the lane, apart from what only its text names. */
interface Spawner {
  readonly actor: unknown;
  readonly system: unknown;
  spawn(args: ActionArguments, how: [never]): unknown;
}

/** Few assignments use more than context and event, so the rest is made on demand. */
class AssignArguments {
  declare readonly lane: Spawner;
  declare readonly context: unknown;
  declare readonly event: AnyEventObject;

  constructor(lane: Spawner, context: unknown, event: AnyEventObject) {
    this.lane = lane;
    this.context = context;
    this.event = event;
  }

  get self() {
    return this.lane.actor;
  }

  get system() {
    return this.lane.system;
  }

  get spawn() {
    return (...how: [never]) => this.lane.spawn(this, how);
  }
}

/** Takes the first transition that is enabled. It tells false, having done nothing, if there is none for it to take. */
export type Route = (lane: object, event: AnyEventObject) => boolean;

/**
 * A route is a function of its own, so that V8 sees one guard or action at each call and inlines it.
 * Its text holds only our own words and quoted keys; all else is passed in as `$n`.
 */
export function compileRoute(
  leaf: AnyStateNode,
  candidates: readonly AnyTransitionDefinition[],
  positionAt: (leaf: AnyStateNode) => object,
): Route {
  const values: unknown[] = [];
  const bind = (value: unknown) => `$${values.push(value) - 1}`;
  const paramsOf = ({ params }: Call) => bind(params) + (typeof params === "function" ? "({ context, event })" : "");
  const COPY = "lane.copy(context) ?? lane.reshape(context)";
  const ARGUMENTS = "context, event, self: lane.actor, system: lane.system";

  function perform(call: Call): string {
    const { implementation } = call;
    if (!isBuiltinAction(implementation)) return `${bind(implementation)}({ ${ARGUMENTS} }, ${paramsOf(call)});`;
    const { assignment, type } = implementation;
    const method = type === "xstate.spawnChild" ? "spawnChild" : "stopChild";
    if (!assignment) return `lane.${method}(${bind(implementation)}, { ${ARGUMENTS} }, ${paramsOf(call)});`;
    const start = `const params = ${paramsOf(call)}, args = new ${bind(AssignArguments)}(lane, context, event);`;
    if (typeof assignment === "function")
      return `{ ${start} const part = ${bind(assignment)}(args, params); context = ${COPY}; for (const key in part) context[key] = part[key]; }`;
    const fields = Object.entries(assignment).map(
      ([key, value]) =>
        `next[${JSON.stringify(key)}] = ${bind(value)}${typeof value === "function" ? "(args, params)" : ""};`,
    );
    return `{ ${start} const next = ${COPY}; ${fields.join(" ")} context = next; }`;
  }

  function take(transition: AnyTransitionDefinition): string {
    if (onlyForwards(leaf, transition)) return "return lane.forward(event);";
    const move = provenMove(leaf, transition);
    if (!move) return "return false;";
    const arrive = move.leaf === leaf ? "" : `lane.position = ${bind(positionAt(move.leaf))};`;
    return `${move.actions.map(perform).join("\n")}\nlane.context = context; ${arrive} return true;`;
  }

  const branches: string[] = [];
  for (const transition of candidates) {
    const guard = transition.guard && guardOf(transition);
    if (guard)
      branches.push(
        `if (${bind(guard.implementation)}({ context, event }, ${paramsOf(guard)})) { ${take(transition)} }`,
      );
    else {
      if (!transition.guard) branches.push(take(transition));
      break;
    }
  }
  const name = `${leaf.id}/${candidates[0]?.eventType}`.replace(/\W/g, "_");
  const body = `return function _${name}(lane, event) { let { context } = lane;\n${branches.join("\n")}\nreturn false; };`;
  return new Function(...values.map((_, index) => `$${index}`), body)(...values);
}

const onlyForwards = (leaf: AnyStateNode, { target, actions }: AnyTransitionDefinition) =>
  !target &&
  eventlessOf(leaf).length === 0 &&
  actions.length === 1 &&
  callOf(actions[0], leaf.machine.implementations.actions)?.implementation === forwardToChild;
