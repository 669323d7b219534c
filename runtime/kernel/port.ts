import type { AnyActorRef } from "xstate";
import { remembered } from "../../machines/core/containers/remembered.ts";
import type { Random } from "../../machines/core/random.ts";
import type { Nanos } from "../../machines/core/units.ts";
import type { Message, StreamId } from "../../machines/protocol/message.ts";
import type { Observation } from "../../machines/protocol/observation.ts";
import type { Alarm, Shortcut, World } from "../../machines/protocol/world.ts";
import { hashOf } from "./fingerprint.ts";
import type { Timed } from "./heap.ts";
import { randomStream } from "./random.ts";
import type { Scheduler, Task } from "./scheduler.ts";

export interface Bus {
  readonly scheduler: Scheduler;
  readonly seed: number;
  readonly takesShortcuts: boolean;
  portAt(address: string): Port;
  deliver(from: Port, to: Port, message: Message, forwarder: Port | undefined): void;
  hand(to: Port, message: Message): void;
  observe(source: string, observation: Observation): void;
  newStreamId(): StreamId;
}

/**
 * An address on the bus, and the World of the component there. With thousands of streams the time goes into cache misses,
 * so this file has few objects and no closures.
 */
export class Port implements World {
  /** The actor, or its fast lane. */
  inbox: { send(message: Message): void } | undefined = undefined;
  via: Port | undefined = undefined;
  readonly bus: Bus;
  readonly hash: number;
  readonly address: string;
  private lastAddress: string | undefined = undefined;
  private lastPort: Port = this;
  private earlierAddress: string | undefined = undefined;
  private earlierPort: Port = this;
  actor: AnyActorRef | undefined = undefined;
  private streams: Map<string, Random> | undefined = undefined;

  constructor(bus: Bus, address: string) {
    this.bus = bus;
    this.address = address;
    this.hash = hashOf(address);
  }

  now(): Nanos {
    return this.bus.scheduler.frame;
  }

  send(to: string, message: Message, delay: Nanos = 0): void {
    if (to !== this.lastAddress) {
      const { lastAddress, lastPort } = this;
      this.lastPort = to === this.earlierAddress ? this.earlierPort : this.bus.portAt(to);
      this.lastAddress = to;
      this.earlierAddress = lastAddress;
      this.earlierPort = lastPort;
    }
    this.bus.scheduler.post(new Letter(this, this.lastPort, message, undefined), delay);
  }

  forward(from: string, to: string, message: Message, delay: Nanos = 0): void {
    const { bus } = this;
    bus.scheduler.post(new Letter(bus.portAt(from), bus.portAt(to), message, this), delay);
  }

  alarm(event: Message, shortcut?: Shortcut): Alarm {
    return new PortAlarm(this, event, shortcut);
  }

  random(purpose: string): Random {
    this.streams ??= new Map();
    return remembered(this.streams, purpose, () => randomStream(this.bus.seed, `${this.address}/${purpose}`));
  }

  observe(observation: Observation): void {
    this.bus.observe(this.address, observation);
  }

  newStreamId(): StreamId {
    return this.bus.newStreamId();
  }

  toJSON(): string {
    return this.address;
  }
}

class Letter implements Task {
  // Declared only, so that each field is written once.
  declare readonly from: Port;
  declare readonly to: Port;
  declare readonly message: Message;
  declare readonly forwarder: Port | undefined;

  constructor(from: Port, to: Port, message: Message, forwarder: Port | undefined) {
    this.from = from;
    this.to = to;
    this.message = message;
    this.forwarder = forwarder;
  }

  run(): void {
    this.to.bus.deliver(this.from, this.to, this.message, this.forwarder);
  }
}

class PortAlarm implements Alarm, Task, Timed {
  order = -1;
  ticket = -1;
  readonly task: Task = this;
  private readonly port: Port;
  private readonly event: Message;
  private readonly shortcut: Shortcut | undefined;

  constructor(port: Port, event: Message, shortcut: Shortcut | undefined) {
    this.port = port;
    this.event = event;
    this.shortcut = shortcut;
  }

  set(at: Nanos): void {
    this.port.bus.scheduler.set(this, at);
  }

  clear(): void {
    this.port.bus.scheduler.cancel(this);
  }

  run(): void {
    const { port, shortcut } = this;
    if (!(shortcut && port.bus.takesShortcuts && shortcut())) port.bus.hand(port, this.event);
  }

  toJSON(): string {
    return this.event.type;
  }
}
