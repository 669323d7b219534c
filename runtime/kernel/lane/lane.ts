import {
  Actor,
  type AnyActorRef,
  type AnyEventObject,
  type AnyMachineSnapshot,
  type AnyStateNode,
  assign,
} from "xstate";
import { remembered } from "../../../machines/core/containers/remembered.ts";
import type { StreamId } from "../../../machines/protocol/message.ts";
import { childId, streamOf } from "../../../machines/protocol/stream-manager.ts";
import { type Copier, copierFor } from "./copier.ts";
import { type ActionArguments, type ActorInternals, type Builtin, internalsOf } from "./internals.ts";
import { isSimple } from "./moves.ts";
import { type Position, positionAt } from "./position.ts";

const noCopier: Copier = () => undefined;

const simple = new WeakMap<object, boolean>();

/**
 * The fast lane of one running actor. It holds the actor's state and context, takes the transitions that it understands,
 * and leaves the others to XState. The actor's snapshot is made when someone asks for it, so the two are never apart.
 * One thing differs: `children` changes in place, since copying it makes spawning quadratic.
 */
export class Lane {
  /** Undefined while the actor's own snapshot is the truth. */
  position: Position | undefined = undefined;
  context: unknown = undefined;
  copy: Copier = noCopier;
  private isBusy = false;
  private hasDeferred = false;
  /** Events that came while one was being handled. */
  private waiting: AnyEventObject[] | undefined = undefined;
  readonly actor: ActorInternals;
  readonly system: unknown;
  /** The children's lanes, by STREAM_ID. */
  private streams: (Lane | undefined)[] | undefined = undefined;

  constructor(ref: AnyActorRef) {
    const actor = internalsOf(ref);
    this.actor = actor;
    this.system = ref.system;
    const { machine } = actor._snapshot;
    if (!remembered(simple, machine, () => isSimple(machine))) return;
    actor.lane = this;
    // Each actor's options have a shape of their own, which is larger than they are.
    actor.options = Object.assign({}, actor.options);
    Object.setPrototypeOf(actor, ON_LANE);
    this.takeOver();
  }

  send(event: AnyEventObject): void {
    if (this.isBusy) {
      this.waiting ??= [];
      this.waiting.push(event);
      return;
    }
    this.isBusy = true;
    if (!this.take(event)) {
      this.handOver();
      XSTATE._send.call(this.actor, event);
      this.takeOver();
    }
    this.isBusy = false;
    if (this.waiting?.length) this.send(this.waiting.shift() as AnyEventObject);
  }

  /** Brings the actor's snapshot up to date. */
  snapshot(): AnyMachineSnapshot {
    const { actor, position, context } = this;
    const { _snapshot: last } = actor;
    if (position && (last.context !== context || last.value !== position.snapshot.value))
      actor._snapshot = { ...position.snapshot, context, children: last.children } as AnyMachineSnapshot;
    return actor._snapshot;
  }

  handOver(): void {
    this.snapshot();
    this.position = undefined;
    this.streams = undefined;
  }

  private takeOver(): void {
    const { _snapshot: snapshot, observers, lane } = this.actor;
    // A subscriber wants every snapshot, which only XState gives.
    if (!lane || snapshot.status !== "active" || observers.size > 0) return;
    const leaf = snapshot._nodes.find(({ type }: AnyStateNode) => type === "atomic");
    // V8 gives each result of `{ ...input, more }` a shape of its own, and all copies share one.
    this.context = this.copy(snapshot.context) ?? this.reshape(snapshot.context);
    this.position = leaf && positionAt(leaf);
    // This frees the old snapshot, for one that shares all but context and children.
    this.snapshot();
  }

  private take(event: AnyEventObject): boolean {
    try {
      if (!this.position?.routeFor(event.type)(this, event)) return false;
      while (this.position?.hasEventless && this.position.eventless(this, event));
    } catch (error) {
      this.handOver();
      this.actor._snapshot = { ...this.actor._snapshot, status: "error", error } as AnyMachineSnapshot;
      this.actor._error(error);
      return true;
    }
    if (this.hasDeferred) {
      this.hasDeferred = false;
      this.actor.update(this.snapshot(), event);
      if (this.actor._snapshot.status !== "active") this.position = undefined;
    }
    return true;
  }

  /** Copies a context whose fields are not those of the last. */
  reshape(context: object): object {
    this.copy = copierFor(context);
    return this.copy(context) ?? Object.assign({}, context);
  }

  forward(event: AnyEventObject): boolean {
    const child = this.streams?.[event.streamId] ?? this.adopt(event.streamId);
    child?.send(event);
    return child !== undefined;
  }

  /** XState spawns into a snapshot with no children, which leaves it nothing to copy. */
  spawnChild(action: Builtin, args: ActionArguments, params: unknown): void {
    const scope = this.actor._actorScope;
    const alone = { ...this.snapshot(), context: args.context, children: {} } as AnyMachineSnapshot;
    const [{ children }, resolved] = action.resolve(scope, alone, args, params, action);
    for (const id of Object.keys(children)) this.forget(id);
    Object.assign(this.actor._snapshot.children, children);
    action.execute?.(scope, resolved);
    this.hasDeferred = true;
  }

  /** The `spawn` that an assignment is given. */
  spawn(args: ActionArguments, how: [never]): unknown {
    let child: unknown;
    const action = assign(({ spawn }) => {
      child = spawn(...how);
      return {};
    });
    this.spawnChild(action as unknown as Builtin, args, undefined);
    return child;
  }

  stopChild({ actorRef, execute }: Builtin, args: ActionArguments, params: unknown): void {
    const { children } = this.actor._snapshot;
    const named = typeof actorRef === "function" ? actorRef(args, params) : actorRef;
    const child = typeof named === "string" ? children[named] : named;
    if (!child) return;
    delete children[child.id];
    this.forget(child.id);
    execute?.(this.actor._actorScope, child);
    this.hasDeferred = true;
  }

  private adopt(streamId: StreamId): Lane | undefined {
    const child = this.actor._snapshot.children[childId(streamId)];
    this.streams ??= [];
    this.streams[streamId] = child && laneOf(child);
    return this.streams[streamId];
  }

  private forget(id: string): void {
    if (this.streams?.[streamOf(id)]) this.streams[streamOf(id)] = undefined;
  }
}

type OnLane = ActorInternals & { readonly lane: Lane };

const XSTATE = Actor.prototype as unknown as ActorInternals;

function afterHandOver(method: "_stop" | "subscribe") {
  return function (this: OnLane, ...args: unknown[]) {
    this.lane.handOver();
    return Reflect.apply(XSTATE[method], this, args);
  };
}

/** Every way into an actor that reads or changes its snapshot. */
const ON_LANE = Object.setPrototypeOf(
  {
    _send(this: OnLane, event: AnyEventObject) {
      this.lane.send(event);
    },
    getSnapshot(this: OnLane) {
      return this.lane.snapshot();
    },
    getPersistedSnapshot(this: OnLane, options: unknown) {
      this.lane.snapshot();
      return XSTATE.getPersistedSnapshot.call(this, options);
    },
    _stop: afterHandOver("_stop"),
    subscribe: afterHandOver("subscribe"),
  },
  XSTATE,
);

export const laneOf = (actor: AnyActorRef): Lane => (internalsOf(actor).lane as Lane | undefined) ?? new Lane(actor);
