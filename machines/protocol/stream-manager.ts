import { type AnyStateMachine, type DoneActorEvent, sendTo, setup, spawnChild, stopChild } from "xstate";
import { failOnAnyOther, passOnFaults } from "../core/chart.ts";
import { type Message, NO_STREAM, type StreamId } from "./message.ts";
import { StreamSet } from "./stream-set.ts";
import type { InWorld } from "./world.ts";

const PREFIX = "stream-";

export const childId = (streamId: StreamId): string => PREFIX + streamId;

export const streamOf = (id: string): StreamId => Number(id.slice(PREFIX.length));

/** The fast lane knows this action, and finds the child without its name. */
export const forwardToChild: unknown = sendTo(
  ({ event }: { event: Message }) => childId(event.streamId),
  ({ event }) => event,
);

export interface Context<Shared> {
  readonly shared: Shared;
  readonly streams: StreamSet;
}

interface Definition<Shared, Inbox extends Message> {
  readonly id: string;
  /** The child that each opening message spawns. Its input is the manager's, plus that message's fields. */
  readonly opens: { readonly [Type in Inbox["type"]]?: AnyStateMachine };
  /** Answers a message that names no stream and opens none. */
  readonly answerStray?: (shared: Shared, message: Inbox) => void;
}

/**
 * A parent that spawns one child per STREAM_ID, forwards messages to it, and removes it once it has reached its final
 * state. A message for a closed stream is ignored, and one for a stream that was never opened is a fault.
 */
export function streamManager<Shared extends InWorld, Inbox extends Message>(definition: Definition<Shared, Inbox>) {
  const { id, opens, answerStray } = definition;
  const children = Object.entries(opens) as [string, AnyStateMachine][];
  const finished = (event: unknown) => (event as DoneActorEvent).actorId;
  const report = ({ shared, streams }: Context<Shared>) =>
    shared.world.observe({ kind: "children", count: streams.size });

  const manager = setup({
    types: { input: {} as Shared, context: {} as Context<Shared>, events: {} as Message },
    actors: Object.fromEntries(children.map(([, child]) => [child.id, child])),
    guards: {
      isOpen: ({ context, event }) => context.streams.has(event.streamId),
      wasClosed: ({ context, event }) => context.streams.wasClosed(event.streamId),
      namesNoStream: ({ event }) => event.streamId === NO_STREAM,
      isLastChild: ({ context }) => context.streams.size === 1,
    },
    actions: {
      forward: forwardToChild as () => void,
      remember: ({ context, event }) => {
        context.streams.add(event.streamId);
        report(context);
      },
      forget: ({ context, event }) => {
        context.streams.delete(streamOf(finished(event)));
        report(context);
      },
      stopChild: stopChild(({ event }) => finished(event)),
      answerStray: ({ context, event }) => {
        if (!answerStray) throw new Error("the message names no stream");
        answerStray(context.shared, event as Inbox);
      },
    },
  });

  const spawn = (child: AnyStateMachine) =>
    manager.createAction(
      spawnChild(child.id, {
        id: ({ event }) => childId(event.streamId),
        input: ({ context, event }: { context: Context<Shared>; event: Message }) => ({ ...context.shared, ...event }),
      }),
    );

  return manager.createMachine({
    id,
    context: ({ input }) => ({ shared: input, streams: new StreamSet() }),
    initial: "idle",
    states: {
      idle: {},
      serving: {
        description: "Forwards each message to the child that its STREAM_ID names.",
        on: {
          "xstate.done.actor.*": [
            { guard: "isLastChild", target: "idle", actions: ["stopChild", "forget"] },
            { actions: ["stopChild", "forget"] },
          ],
          "*": { guard: "isOpen", actions: "forward" },
        },
      },
    },
    on: {
      ...Object.fromEntries(
        children.map(([type, child]) => [type, { target: ".serving", actions: ["remember", spawn(child)] }]),
      ),
      ...passOnFaults,
      "*": [{ guard: "namesNoStream", actions: "answerStray" }, { guard: "wasClosed" }, failOnAnyOther["*"]],
    },
  });
}
