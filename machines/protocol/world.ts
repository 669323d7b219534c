import type { Random } from "../core/random.ts";
import type { Nanos } from "../core/units.ts";
import type { Address, Message, StreamId } from "./message.ts";
import type { Observation } from "./observation.ts";

/** A reusable timer. It rings by sending its event to the component that made it. */
export interface Alarm {
  /** Replaces any earlier setting. A time in the past rings now, after what is already due. */
  set(at: Nanos): void;
  clear(): void;
}

/** The one port through which a machine reaches time, messages, chance and statistics. */
export interface World {
  now(): Nanos;
  /** Never delivers at once: messages arrive in order of time, then of sending. */
  send<Inbox extends Message>(to: Address<Inbox>, message: NoInfer<Inbox>, delay?: Nanos): void;
  /** For networks: delivers a message that has crossed them, under the name of its first sender. */
  forward<Inbox extends Message>(from: string, to: Address<Inbox>, message: NoInfer<Inbox>, delay?: Nanos): void;
  alarm(event: Message, shortcut?: Shortcut): Alarm;
  /** Uniform numbers in [0, 1), from a stream that belongs to this component and purpose alone. */
  random(purpose: string): Random;
  observe(observation: Observation): void;
  /** A STREAM_ID that has never been used. */
  newStreamId(): StreamId;
}

export interface InWorld {
  readonly world: World;
}

/** What every per-stream child knows. */
export interface OnStream extends InWorld {
  readonly streamId: StreamId;
}

/**
 * Does what the machine would do for an alarm's event, or tells false and does nothing. A world may call it in place of
 * delivering the event, which spares a chart with parallel states the slow step of XState's interpreter.
 */
export type Shortcut = () => boolean;
