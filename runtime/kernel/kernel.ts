import { type Observable, Subject } from "rxjs";
import { type AnyActorRef, type AnyMachineSnapshot, createActor, type InspectionEvent } from "xstate";
import { present } from "../../machines/chart.ts";
import { remembered } from "../../machines/containers/remembered.ts";
import { type Host, hostMachine } from "../../machines/host.ts";
import type { Observation } from "../../machines/observation.ts";
import type { Message } from "../../machines/protocol/message.ts";
import type { ToCpu, ToModule } from "../../machines/protocol/modules.ts";
import type { Nanos } from "../../machines/units.ts";
import type { World } from "../../machines/world.ts";
import { ModelFault } from "./fault.ts";
import { Fingerprint, hashOf } from "./fingerprint.ts";
import { laneOf } from "./lane/lane.ts";
import { randomStream } from "./random.ts";
import { Scheduler, type Task, Timer } from "./scheduler.ts";

export interface Delivery {
  readonly at: Nanos;
  readonly from: string;
  readonly to: string;
  readonly message: Message;
}

export interface Observed {
  readonly at: Nanos;
  readonly source: string;
  readonly observation: Observation;
}

/** A component has handled a message, or the ring of an alarm if there is no sender. */
export interface Step extends Omit<Delivery, "from"> {
  readonly from: string | undefined;
}

export interface KernelOptions {
  /** XState's inspection of every actor. */
  readonly inspect?: (event: InspectionEvent) => void;
  /** XState's own interpreter takes every transition, as it also does under inspection. */
  readonly reference?: boolean;
  /** Gets every observation before the subscribers do, and more cheaply. */
  readonly note?: (at: Nanos, source: string, observation: Observation) => void;
}

interface Port {
  readonly address: string;
  readonly hash: number;
  actor: AnyActorRef | undefined;
  /** The actor, or its fast lane. */
  inbox: { send(message: Message): void } | undefined;
  via: Port | undefined;
}

/** A message on its way, or without a sender the ring of an alarm. */
class Letter implements Task {
  declare readonly kernel: Kernel;
  declare readonly from: Port | undefined;
  declare readonly to: Port;
  declare readonly message: Message;
  declare readonly forwarder: Port | undefined;

  constructor(kernel: Kernel, from: Port | undefined, to: Port, message: Message, forwarder?: Port) {
    this.kernel = kernel;
    this.from = from;
    this.to = to;
    this.message = message;
    this.forwarder = forwarder;
  }

  run(): void {
    this.kernel.deliver(this);
  }
}

/** Runs machines in simulated time: it is their bus, and gives each component its World. */
export class Kernel {
  readonly scheduler = new Scheduler();
  readonly fingerprint = new Fingerprint();
  messages = 0;
  private readonly seed: number;
  private readonly options: KernelOptions;
  private readonly stepSubject = new Subject<Step>();
  private readonly ports = new Map<string, Port>();
  private readonly deliverySubject = new Subject<Delivery>();
  private readonly observationSubject = new Subject<Observed>();
  private readonly listeners = new Map<string, Port[]>();
  private lastStreamId = 0;
  private inHand: Message | undefined;
  private fault: unknown;

  constructor(seed: number, options: KernelOptions = {}) {
    this.seed = seed;
    this.options = options;
  }

  /** Every message, as it is delivered. */
  get deliveries(): Observable<Delivery> {
    return this.deliverySubject;
  }

  get steps(): Observable<Step> {
    return this.stepSubject;
  }

  get observations(): Observable<Observed> {
    return this.observationSubject;
  }

  start({ name, components }: Host): void {
    const input = { components, worldOf: (address: string) => this.worldOf(this.portAt(address)) };
    const root = createActor(hostMachine, { id: name, clock: this.scheduler, input, inspect: this.options.inspect });
    root.subscribe({
      error: (error) => {
        this.fail(new ModelFault(root, this.scheduler.frame, this.inHand, error));
      },
    });
    root.start();
    for (const { address, via, overhears = [] } of components) {
      const port = this.portAt(address);
      const actor: AnyActorRef = (root.getSnapshot() as AnyMachineSnapshot).children[address];
      port.actor = actor;
      port.inbox = !actor || this.options.reference || this.options.inspect ? actor : laneOf(actor);
      port.via = via === undefined ? undefined : this.portAt(via);
      for (const type of overhears) remembered(this.listeners, type, () => []).push(port);
    }
  }

  actorAt(address: string): AnyActorRef {
    return present(this.portAt(address).actor, `component at ${address}`);
  }

  runUntil(limit: Nanos, mostTasks?: number): void {
    this.scheduler.runUntil(limit, mostTasks);
    if (this.fault) throw this.fault;
  }

  /** Subscribes so that an observer's exception ends the run. RxJS would only report it some time later. */
  watch<Item>(stream: Observable<Item>, { next, complete }: { next(item: Item): void; complete?(): void }): void {
    const guarded =
      <Argument>(act: (argument: Argument) => void) =>
      (argument: Argument) => {
        try {
          act(argument);
        } catch (error) {
          this.fail(error);
        }
      };
    stream.subscribe({ next: guarded(next), complete: complete && guarded<void>(complete) });
  }

  private fail(error: unknown): void {
    this.fault ??= error;
    this.scheduler.halt();
  }

  /** Completes the streams of deliveries and observations. */
  close(): void {
    this.deliverySubject.complete();
    this.observationSubject.complete();
    if (this.fault) throw this.fault;
  }

  private portAt(address: string): Port {
    return this.ports.get(address) ?? this.newPort(address);
  }

  private newPort(address: string): Port {
    const port = { address, hash: hashOf(address), actor: undefined, inbox: undefined, via: undefined };
    this.ports.set(address, port);
    return port;
  }

  private worldOf(port: Port): World & { toJSON(): string } {
    const { scheduler } = this;
    const streams = new Map<string, () => number>();
    return {
      now: () => scheduler.frame,
      send: (to, message, delay = 0) => scheduler.post(new Letter(this, port, this.portAt(to), message), delay),
      forward: (from, to, message) =>
        scheduler.post(new Letter(this, this.portAt(from), this.portAt(to), message, port), 0),
      alarm: (event) => {
        const timer = new Timer(new Letter(this, undefined, port, event));
        return { set: (at) => scheduler.set(timer, at), clear: () => scheduler.cancel(timer) };
      },
      random: (purpose) => remembered(streams, purpose, () => randomStream(this.seed, `${port.address}/${purpose}`)),
      observe: (observation) => this.observe(port.address, observation),
      newStreamId: () => ++this.lastStreamId,
      toJSON: () => port.address,
    };
  }

  private observe(source: string, observation: Observation): void {
    const at = this.scheduler.frame;
    this.options.note?.(at, source, observation);
    if (this.observationSubject.observed) this.observationSubject.next({ at, source, observation });
  }

  deliver({ from, to, message, forwarder }: Letter): void {
    if (from === undefined) {
      this.hand(to, message);
      return;
    }
    if (to.via && to.via !== forwarder) {
      const diverted: ToCpu = {
        type: "BUS_DIVERTED",
        streamId: message.streamId,
        from: from.address,
        to: to.address,
        message,
      };
      this.hand(to.via, diverted);
      return;
    }
    const at = this.scheduler.frame;
    this.messages++;
    this.fingerprint.add(at, from.hash, to.hash, message);
    if (this.deliverySubject.observed) this.deliverySubject.next({ at, from: from.address, to: to.address, message });
    this.hand(to, message, from);
    if (this.listeners.size > 0) this.tellListeners(from, message);
  }

  private tellListeners(from: Port, { type: name, streamId }: Message): void {
    const overheard: ToModule = { type: "BUS_OVERHEARD", streamId, name, from: from.address };
    for (const listener of this.listeners.get(name) ?? []) this.hand(listener, overheard);
  }

  private hand({ inbox, address }: Port, message: Message, from?: Port): void {
    this.inHand = message;
    if (!inbox) throw new Error(`there is no component at ${address}`);
    inbox.send(message);
    this.inHand = undefined;
    if (this.stepSubject.observed)
      this.stepSubject.next({ at: this.scheduler.frame, from: from?.address, to: address, message });
  }
}
