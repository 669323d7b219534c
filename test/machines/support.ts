import type { AnyStateMachine, EventFromLogic, InputFrom } from "xstate";
import { toNanos } from "../../machines/core/units.ts";
import { Film } from "../../machines/media/film.ts";
import type { Observation } from "../../machines/protocol/observation.ts";
import type { Access } from "../../machines/protocol/storage.ts";
import { alone } from "../../runtime/kernel/alone.ts";
import type { Sent } from "../../runtime/kernel/recording-world.ts";
import { defaults } from "../../runtime/scenario/source.ts";

export const settings = defaults();
/** Disk and client rounds of one second, and copies at five times the play rate. */
export const { server } = settings;

export const STREAM = 7;
export const UNHANDLED = "no state handles this message";
export const REFUSAL = { outcome: "rejected", reason: "no room" } as const;

export const s = toNanos;

export const filmOf = (name: string, blockSeconds: number, sizes: number[]) => new Film(name, s(blockSeconds), sizes);

export const steadyFilm = (name: string, blockSeconds: number, blocks: number, bits: number) =>
  filmOf(name, blockSeconds, new Array(blocks).fill(bits));

/** Two blocks to a round of one second. */
export const clip = filmOf("clip", 0.5, [10, 20, 30, 40, 50, 60]);

export const accessOf = (fields: Partial<Access> = {}): Access => ({
  streamId: STREAM,
  file: "clip",
  offset: 0,
  length: 0,
  write: false,
  deadline: 0,
  ...fields,
});

export const typesOf = (sent: readonly Sent[]) => sent.map(({ type }) => type);

/** Further fields are allowed, because a manager's events are typed as any `Message`. */
type Loose<Event> = Event extends unknown ? Omit<Event, "streamId"> & Record<string, unknown> : never;

/** A machine alone, whose input and messages are on `STREAM` unless they name another. */
export function start<Machine extends AnyStateMachine>(
  machine: Machine,
  input: Omit<InputFrom<Machine>, "world" | "streamId">,
) {
  const { actor, world, send, advance } = alone(machine as AnyStateMachine, { streamId: STREAM, ...input });
  return {
    world,
    snapshot: () => actor.getSnapshot(),
    /** Delivers the messages in turn, and gives what the machine sent in answer to the last. */
    send: (...events: Loose<EventFromLogic<Machine>>[]): Sent[] =>
      events.map((event) => send({ streamId: STREAM, ...event })).at(-1) ?? [],
    wait: (seconds: number) => advance(s(seconds)),
    seen: (kind: Observation["kind"]) => world.observed.filter((observation) => observation.kind === kind),
  };
}
