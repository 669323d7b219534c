import type { AnyActorRef, AnyActorScope, AnyEventObject, AnyMachineSnapshot } from "xstate";

/** All that the fast lane takes from XState beyond its public types. xstate is pinned, and a test holds it to this. */
export interface ActorInternals {
  _snapshot: AnyMachineSnapshot;
  options: object;
  readonly _actorScope: AnyActorScope;
  readonly observers: ReadonlySet<unknown>;
  _send(event: AnyEventObject): void;
  /** Puts a snapshot in place, and does the work that actions have deferred until then. */
  update(snapshot: AnyMachineSnapshot, event: AnyEventObject): void;
  _error(error: unknown): void;
  _stop(): unknown;
  subscribe(...observers: unknown[]): unknown;
  getPersistedSnapshot(options: unknown): unknown;
  /** Ours. */
  lane?: object;
}

export const internalsOf = (actor: AnyActorRef) => actor as unknown as ActorInternals;

export interface ActionArguments {
  readonly context: unknown;
  readonly event: AnyEventObject;
}

/** One of XState's own actions, such as `assign` or `spawnChild`. */
export interface Builtin {
  readonly type: string;
  readonly assignment?: object;
  readonly actorRef?: string | AnyActorRef | ((args: ActionArguments, params: unknown) => string | AnyActorRef);
  resolve(
    scope: AnyActorScope,
    snapshot: AnyMachineSnapshot,
    args: ActionArguments,
    params: unknown,
    action: Builtin,
  ): [AnyMachineSnapshot, unknown];
  execute?(scope: AnyActorScope, resolved: unknown): void;
}

export const isBuiltinAction = (action: object): action is Builtin => "resolve" in action;

export const isBuiltinGuard = (guard: object): boolean => "check" in guard;
