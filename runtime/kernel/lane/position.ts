import type { AnyMachineSnapshot, AnyStateNode, StateValue } from "xstate";
import { Few } from "../../../machines/core/containers/few.ts";
import { remembered } from "../../../machines/core/containers/remembered.ts";
import { candidatesOf, eventlessOf } from "./moves.ts";
import { compileRoute, type Route } from "./route.ts";

const positions = new WeakMap<AnyStateNode, Position>();

export const positionAt = (leaf: AnyStateNode): Position => remembered(positions, leaf, () => new Position(leaf));

/** A leaf state of a machine, with a route for each message that has come in it. All its actors share it. */
export class Position {
  /** A snapshot in this state, but for context and children. */
  readonly snapshot: AnyMachineSnapshot;
  readonly hasEventless: boolean;
  private readonly leaf: AnyStateNode;
  private readonly routes = new Few<Route>();
  private eventlessRoute: Route | undefined;

  constructor(leaf: AnyStateNode) {
    const value = leaf.path.reduceRight<StateValue | undefined>(
      (inner, key) => (inner ? { [key]: inner } : key),
      undefined,
    );
    this.snapshot = leaf.machine.resolveState({ value: value ?? {}, context: {} });
    this.hasEventless = eventlessOf(leaf).length > 0;
    this.leaf = leaf;
  }

  get eventless(): Route {
    this.eventlessRoute ??= compileRoute(this.leaf, eventlessOf(this.leaf), positionAt);
    return this.eventlessRoute;
  }

  routeFor(type: string): Route {
    return this.routes.get(type) ?? this.findRoute(type);
  }

  private findRoute(type: string): Route {
    const candidates = candidatesOf(this.leaf, type);
    // Every child ends with an event of its own name, so those share a route by what they match.
    const key = type.startsWith("xstate.") ? JSON.stringify(candidates.map(({ eventType }) => eventType)) : type;
    return remembered(this.routes, key, () => compileRoute(this.leaf, candidates, positionAt));
  }
}
