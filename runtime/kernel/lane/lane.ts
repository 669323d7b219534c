import { type AnyActorRef, type AnyEventObject, type AnyMachineSnapshot, type AnyStateNode, assign } from "xstate";
import { remembered } from "../../../machines/containers/remembered.ts";
import type { StreamId } from "../../../machines/protocol/message.ts";
import { childId, streamOf } from "../../../machines/stream-manager.ts";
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
  /** Undefined while XState does everything. */
  position: Position | undefined = undefined;
  context: unknown = undefined;
  copy: Copier = noCopier;
  readonly actor: ActorInternals;
  readonly system: unknown;
  private isBusy = false;
  private hasDeferred = false;
  /** Events that came while one was being handled. */
  private waiting: AnyEventObject[] | undefined = undefined;
  private streams: Map<StreamId, Lane> | undefined = undefined;
  private made: AnyMachineSnapshot;
  private isOpen: boolean;
  private readonly interpret: ActorInternals["_send"];

  constructor(ref: AnyActorRef) {
    const actor = internalsOf(ref);
    const { _snapshot: snapshot, subscribe } = actor;
    const { machine } = snapshot;
    this.actor = actor;
    this.system = ref.system;
    this.made = snapshot;
    this.interpret = actor._send;
    this.isOpen = actor.observers.size === 0 && remembered(simple, machine, () => isSimple(machine));
    this.setSnapshot(snapshot);
    if (!this.isOpen) return;
    Object.defineProperty(actor, "_snapshot", { get: this.getSnapshot.bind(this), set: this.setSnapshot.bind(this) });
    actor._send = this.send.bind(this);
    actor.subscribe = this.close.bind(this, subscribe) as typeof subscribe;
  }

  send(event: AnyEventObject): void {
    if (this.isBusy) {
      this.waiting ??= [];
      this.waiting.push(event);
      return;
    }
    this.isBusy = true;
    if (!this.take(event)) this.interpret.call(this.actor, event);
    this.isBusy = false;
    if (this.waiting?.length) this.send(this.waiting.shift() as AnyEventObject);
  }

  private take(event: AnyEventObject): boolean {
    try {
      if (!this.position?.routeFor(event.type)(this, event)) return false;
      while (this.position.hasEventless && this.position.eventless(this, event));
    } catch (error) {
      this.setSnapshot({ ...this.getSnapshot(), status: "error", error } as AnyMachineSnapshot);
      this.actor._error(error);
      return true;
    }
    if (this.hasDeferred) {
      this.hasDeferred = false;
      this.actor.update(this.getSnapshot(), event);
    }
    return true;
  }

  /** Copies a context whose fields are not those of the last. */
  reshape(context: object): object {
    this.copy = copierFor(context);
    return this.copy(context) ?? Object.assign({}, context);
  }

  forward(event: AnyEventObject): boolean {
    const child = this.streams?.get(event.streamId) ?? this.adopt(event.streamId);
    child?.send(event);
    return child !== undefined;
  }

  /** XState spawns into a snapshot with no children, which leaves it nothing to copy. */
  spawnChild(action: Builtin, args: ActionArguments, params: unknown): void {
    const scope = this.actor._actorScope;
    const alone = { ...this.getSnapshot(), context: args.context, children: {} } as AnyMachineSnapshot;
    const [{ children }, resolved] = action.resolve(scope, alone, args, params, action);
    for (const id of Object.keys(children)) this.streams?.delete(streamOf(id));
    Object.assign(this.made.children, children);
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
    const { children } = this.made;
    const named = typeof actorRef === "function" ? actorRef(args, params) : actorRef;
    const child = typeof named === "string" ? children[named] : named;
    if (!child) return;
    delete children[child.id];
    this.streams?.delete(streamOf(child.id));
    execute?.(this.actor._actorScope, child);
    this.hasDeferred = true;
  }

  private adopt(streamId: StreamId): Lane | undefined {
    const child = this.made.children[childId(streamId)];
    if (!child) return undefined;
    this.streams ??= new Map();
    return remembered(this.streams, streamId, () => laneOf(child));
  }

  private getSnapshot(): AnyMachineSnapshot {
    const { made, position, context } = this;
    if (position && (made.context !== context || made.value !== position.snapshot.value))
      this.made = { ...position.snapshot, context, children: made.children } as AnyMachineSnapshot;
    return this.made;
  }

  private setSnapshot(snapshot: AnyMachineSnapshot): void {
    const leaf = snapshot._nodes.find(({ type }: AnyStateNode) => type === "atomic");
    if (snapshot.children !== this.made.children) this.streams = undefined;
    this.made = snapshot;
    this.context = snapshot.context;
    this.position = this.isOpen && snapshot.status === "active" && leaf ? positionAt(leaf) : undefined;
  }

  /** A subscriber wants every snapshot, which only XState gives. */
  private close(subscribe: ActorInternals["subscribe"], ...observers: [never]) {
    this.isOpen = false;
    this.setSnapshot(this.getSnapshot());
    return subscribe.apply(this.actor, observers);
  }
}

const lanes = new WeakMap<AnyActorRef, Lane>();

export const laneOf = (actor: AnyActorRef): Lane => remembered(lanes, actor, () => new Lane(actor));
