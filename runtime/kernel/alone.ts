import {
  type Actor,
  type ActorLogic,
  type AnyStateMachine,
  createActor,
  type EventObject,
  type Snapshot,
} from "xstate";
import type { Nanos } from "../../machines/core/units.ts";
import type { Message } from "../../machines/protocol/message.ts";
import type { Sent } from "./recording-world.ts";
import { RecordingWorld } from "./recording-world.ts";

/** A machine by its shape, so that one from another copy of xstate 5 fits too. */
interface MachineShape {
  getInitialSnapshot(scope: never): unknown;
  transition(snapshot: never, event: never, scope: never): Snapshot<unknown>;
}

type InputOf<Machine extends MachineShape> = Machine extends {
  getInitialSnapshot(scope: never, input?: infer Input): unknown;
}
  ? Input
  : never;
type EventOf<Machine extends MachineShape> = Parameters<Machine["transition"]>[1];

export interface Alone<Machine extends MachineShape> {
  readonly actor: Actor<ActorLogic<ReturnType<Machine["transition"]>, EventOf<Machine> & EventObject>>;
  readonly world: RecordingWorld;
  /** Delivers a message, and gives what the machine sent in answer. */
  send(event: EventOf<Machine>): Sent[];
  /** Lets so many nanoseconds pass, and gives what the machine sent meanwhile. */
  advance(time: Nanos): Sent[];
}

/** Starts a machine in a recording World. A fault in it is thrown from the call that caused it. */
export function alone<Machine extends MachineShape>(
  machine: Machine,
  input: Omit<InputOf<Machine>, "world">,
): Alone<Machine> {
  const world = new RecordingWorld();
  const actor = createActor(machine as unknown as AnyStateMachine, {
    input: { ...input, world },
    clock: world.scheduler.clock,
  });
  actor.subscribe({ error: () => world.scheduler.halt() });
  world.ring = (event) => actor.send(event);

  function sentDuring(act: () => void): Sent[] {
    const before = world.sent.length;
    act();
    const { status, error } = actor.getSnapshot();
    if (status === "error") throw error;
    return world.sent.slice(before);
  }

  function advance(time: Nanos): void {
    const until = world.now() + time;
    world.scheduler.runUntil(until);
    world.scheduler.frame = until;
  }

  sentDuring(() => actor.start());
  return {
    actor: actor as unknown as Alone<Machine>["actor"],
    world,
    send: (event) => sentDuring(() => actor.send(event as Message)),
    advance: (time) => sentDuring(() => advance(time)),
  };
}
