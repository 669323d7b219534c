import type { SchedulerLike } from "rxjs";
import { type Observable, Subject } from "rxjs";
import { type AnyActorRef, type AnyMachineSnapshot, createActor, type InspectionEvent } from "xstate";
import { present } from "../../machines/core/chart.ts";
import { remembered } from "../../machines/core/containers/remembered.ts";
import type { Nanos } from "../../machines/core/units.ts";
import { toSeconds } from "../../machines/core/units.ts";
import { type Host, hostMachine } from "../../machines/protocol/host.ts";
import type { Message, RunEnd, StreamId } from "../../machines/protocol/message.ts";
import { NO_STREAM } from "../../machines/protocol/message.ts";
import type { ToCpu, ToModule } from "../../machines/protocol/modules.ts";
import type { Observation } from "../../machines/protocol/observation.ts";
import { InputError } from "../support/problem.ts";
import type { Progress, Steps } from "../support/steps.ts";
import { ModelFault } from "./fault.ts";
import { Fingerprint } from "./fingerprint.ts";
import { laneOf } from "./lane/lane.ts";
import { type Bus, Port } from "./port.ts";
import { reservedShapes } from "./reserved-shapes.ts";
import { Scheduler } from "./scheduler.ts";
import { WatchScheduler } from "./watch-scheduler.ts";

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

/** About a fiftieth of a second. */
const TASKS_IN_A_STEP = 20_000;
const RUN_END: RunEnd = { type: "RUN_END", streamId: NO_STREAM };

/** Runs machines in simulated time: it is their bus, and gives each component its World. */
export class Kernel implements Bus {
  readonly scheduler = new Scheduler();
  /** For those who watch the run. */
  readonly watchScheduler: SchedulerLike = new WatchScheduler(this.scheduler);
  readonly fingerprint = new Fingerprint();
  messages = 0;
  readonly reservedShapes = reservedShapes();
  readonly seed: number;
  private readonly options: KernelOptions;
  private readonly stepSubject = new Subject<Step>();
  private readonly ports = new Map<string, Port>();
  private readonly deliverySubject = new Subject<Delivery>();
  private readonly observationSubject = new Subject<Observed>();
  private readonly listeners = new Map<string, Port[]>();
  private readonly started: AnyActorRef[] = [];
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

  /** Whether an alarm may run its shortcut in place of its event: not for `--reference`, nor while anyone watches the steps. */
  get takesShortcuts(): boolean {
    return !(this.options.reference || this.options.inspect || this.stepSubject.observed);
  }

  start({ name, components }: Host): void {
    const input = { components, worldOf: (address: string) => this.portAt(address) };
    const root = createActor(hostMachine, {
      id: name,
      clock: this.scheduler.clock,
      input,
      inspect: this.options.inspect,
    });
    root.subscribe({
      error: (error) => {
        // A user's own policy may be at fault.
        this.fail(error instanceof InputError ? error : new ModelFault(root, this.scheduler.frame, this.inHand, error));
      },
    });
    root.start();
    for (const { address, via, overhears = [] } of components) {
      const port = this.portAt(address);
      const actor: AnyActorRef = (root.getSnapshot() as AnyMachineSnapshot).children[address];
      port.actor = actor;
      this.started.push(actor);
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

  /** Ends the run with this error. */
  fail(error: unknown): void {
    this.fault ??= error;
    this.scheduler.halt();
  }

  /** Like `runUntil`, in steps between which the caller may do other things. */
  *stepsUntil(limit: Nanos, progress: () => Progress): Steps<void> {
    do {
      yield progress();
      this.runUntil(limit, TASKS_IN_A_STEP);
    } while (this.scheduler.nextTime <= limit && this.scheduler.nextTime < Infinity);
    this.runUntil(limit);
    yield progress();
  }

  progressTowards(end: Nanos): Progress {
    return {
      done: Math.floor(toSeconds(this.scheduler.frame)),
      total: Math.ceil(toSeconds(end)),
      noun: "simulated seconds",
    };
  }

  /** Asks every machine for what it still has under way, in the order in which they were started. */
  endRun(): void {
    const tell = (actor: AnyActorRef | undefined) => {
      if (!actor) return;
      const { machine, children } = actor.getSnapshot() as AnyMachineSnapshot;
      if (machine.events.includes(RUN_END.type)) actor.send(RUN_END);
      for (const child of Object.values<AnyActorRef | undefined>(children)) tell(child);
    };
    for (const actor of this.started) tell(actor);
  }

  /** Completes the streams of deliveries and observations. */
  close(): void {
    this.deliverySubject.complete();
    this.observationSubject.complete();
    if (this.fault) throw this.fault;
  }

  portAt(address: string): Port {
    return this.ports.get(address) ?? this.newPort(address);
  }

  private newPort(address: string): Port {
    return remembered(this.ports, address, () => new Port(this, address));
  }

  newStreamId(): StreamId {
    return ++this.lastStreamId;
  }

  observe(source: string, observation: Observation): void {
    const at = this.scheduler.frame;
    this.options.note?.(at, source, observation);
    if (this.observationSubject.observed) this.observationSubject.next({ at, source, observation });
  }

  deliver(from: Port, to: Port, message: Message, forwarder: Port | undefined): void {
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

  hand({ inbox, address }: Port, message: Message, from?: Port): void {
    this.inHand = message;
    if (!inbox) throw new Error(`there is no component at ${address}`);
    inbox.send(message);
    this.inHand = undefined;
    if (this.stepSubject.observed)
      this.stepSubject.next({ at: this.scheduler.frame, from: from?.address, to: address, message });
  }
}
