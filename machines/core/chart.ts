import type { ErrorActorEvent, EventObject } from "xstate";

/** The event that a named action or guard was written for. XState types it as any event of the machine. */
export function narrow<Event extends EventObject, Type extends Event["type"]>(
  event: Event,
  type: Type,
  second?: Type,
  third?: Type,
): Extract<Event, { type: Type }> {
  // Not a rest parameter, which would make an array for every message.
  if (event.type !== type && event.type !== second && event.type !== third)
    throw new Error(`expected ${[type, second, third].filter(Boolean).join(" or ")}`);
  return event as Extract<Event, { type: Type }>;
}

/** A value that the chart's states guarantee. */
export function present<Value>(value: Value | undefined, what: string): Value {
  if (value === undefined) throw new Error(`there is no ${what}`);
  return value;
}

function unexpected(): never {
  throw new Error("no state handles this message");
}

/** Belongs in every machine's top-level `on`: XState would drop an unhandled event without a word. */
export const failOnAnyOther = { "*": { actions: unexpected } } as const;

function passOnFault({ event }: { event: unknown }): never {
  throw (event as ErrorActorEvent).error;
}

/** For parents. Left to itself XState would stop the children, and with them the evidence of where the fault began. */
export const passOnFaults = { "xstate.error.actor.*": { actions: passOnFault } } as const;

/** A transition that does nothing, for a message that the protocol says to pass over. */
export const ignore = {} as const;
