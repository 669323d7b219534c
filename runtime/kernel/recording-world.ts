import { remembered } from "../../machines/core/containers/remembered.ts";
import type { Nanos } from "../../machines/core/units.ts";
import type { Message, StreamId } from "../../machines/protocol/message.ts";
import type { Observation } from "../../machines/protocol/observation.ts";
import type { Alarm, World } from "../../machines/protocol/world.ts";
import { randomStream } from "./random.ts";
import { Scheduler, Timer } from "./scheduler.ts";

/** A message as its receiver would get it: `at` includes any delay. */
export type Sent = Message & { readonly to: string; readonly at: Nanos };

/** A World with a list in place of the bus, for testing one machine with no other component. */
export class RecordingWorld implements World {
  readonly sent: Sent[] = [];
  readonly observed: Observation[] = [];
  readonly scheduler = new Scheduler();
  /** Takes the events of alarms. */
  ring: (event: Message) => void = () => {};
  private readonly streams = new Map<string, () => number>();
  private lastStreamId: StreamId = 100;

  now(): Nanos {
    return this.scheduler.frame;
  }

  send(to: string, message: Message, delay: Nanos = 0): void {
    this.sent.push({ ...message, to, at: this.now() + delay });
  }

  forward(_from: string, to: string, message: Message, delay: Nanos = 0): void {
    this.send(to, message, delay);
  }

  alarm(event: Message): Alarm {
    const timer = new Timer({ run: () => this.ring(event) });
    return { set: (at) => this.scheduler.set(timer, at), clear: () => this.scheduler.cancel(timer) };
  }

  random(purpose: string): () => number {
    return remembered(this.streams, purpose, () => randomStream(0, purpose));
  }

  observe(observation: Observation): void {
    this.observed.push(observation);
  }

  /** Counts from 101, clear of the numbers that a test is likely to choose. */
  newStreamId(): StreamId {
    return ++this.lastStreamId;
  }
}
