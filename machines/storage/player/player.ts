import { assign, setup } from "xstate";
import { failOnAnyOther, ignore, narrow } from "../../core/chart.ts";
import type { Nanos } from "../../core/units.ts";
import type { FromLayer, Io, ToLayer } from "../../protocol/io.ts";
import type { RunEnd } from "../../protocol/message.ts";
import { type Address, type Messages, NO_STREAM, type Plain, type Wake } from "../../protocol/message.ts";
import type { Alarm, InWorld } from "../../protocol/world.ts";

export interface Cue extends Pick<Io, "file" | "offset" | "length" | "write" | "opens" | "commits"> {
  readonly to: Address<ToLayer>;
  /** In a closed loop, the pause since the last answer. Otherwise, the time since the player's start. */
  readonly time: Nanos;
  /** In a closed loop, the earliest time since the player's start. */
  readonly notBefore?: Nanos;
}

/** One or more requests. They are made on demand, as there may be millions. */
export interface Playlist {
  readonly count: number;
  /** Whether each request waits for the answer to the one before. */
  readonly closedLoop: boolean;
  cue(index: number): Cue;
}

/** A request comes back in its answer, and so tells whoever watches the bus how long it took. */
export interface PlayedIo extends Io {
  readonly index: number;
  readonly issuedAt: Nanos;
}

export type ToPlayer = FromLayer | Messages<{ PLY_FINISH: Plain }>;

interface Input extends InWorld {
  readonly name: string;
  readonly address: Address<FromLayer>;
  readonly playlist: Playlist;
  /** Whether it starts only once another player has finished. */
  readonly follows: boolean;
  readonly followers: readonly Address<ToPlayer>[];
}

interface Context extends Input {
  readonly alarm: Alarm;
  readonly origin: Nanos;
  readonly issued: number;
  readonly answered: number;
  readonly bits: number;
  readonly failed: boolean;
}

/** SIMCAN's trace player: it makes a list of requests of any layer of storage. */
export const player = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToPlayer | Wake | RunEnd },
  guards: {
    follows: ({ context }) => context.follows,
    isClosedLoop: ({ context }) => context.playlist.closedLoop,
    isLastRequest: ({ context }) => context.issued + 1 === context.playlist.count,
    isLastAnswer: ({ context }) => context.answered + 1 === context.playlist.count,
  },
  actions: {
    reportUnfinished: ({ context: { world, name, origin, playlist, issued, bits, failed } }) =>
      world.observe({
        kind: "appUnfinished",
        name,
        startedAt: issued > 0 ? origin + playlist.cue(0).time : world.now(),
        bits,
        failed,
      }),
    noteOrigin: assign({ origin: ({ context }) => context.world.now() }),
    pause: ({ context: { world, alarm, origin, playlist, issued } }) => {
      const { time, notBefore = 0 } = playlist.cue(issued);
      alarm.set(Math.max(world.now() + time, origin + notBefore));
    },
    awaitCue: ({ context: { alarm, origin, playlist, issued } }) => alarm.set(origin + playlist.cue(issued).time),
    issue: ({ context: { world, playlist, address: replyTo, issued: index } }) => {
      const { to, file, offset, length, write, opens, commits } = playlist.cue(index);
      const [streamId, now] = [NO_STREAM, world.now()];
      const io: PlayedIo = {
        streamId,
        file,
        offset,
        length,
        write,
        opens,
        commits,
        deadline: now,
        replyTo,
        index,
        issuedAt: now,
      };
      world.send(to, { type: "IO_REQUST", streamId, io });
    },
    countRequest: assign({ issued: ({ context }) => context.issued + 1 }),
    countAnswer: assign(({ context, event }) => {
      const { io, failed } = narrow(event, "IO_FINISH");
      const bits = context.bits + (failed ? 0 : io.length);
      return { answered: context.answered + 1, bits, failed: context.failed || failed };
    }),
    reportEnd: ({ context: { world, name, origin, playlist, bits, failed, followers } }) => {
      world.observe({ kind: "appFinished", name, startedAt: origin + playlist.cue(0).time, bits, failed });
      for (const follower of followers) world.send(follower, { type: "PLY_FINISH", streamId: NO_STREAM });
    },
  },
}).createMachine({
  id: "player",
  context: ({ input }) => ({
    ...input,
    alarm: input.world.alarm({ type: "WAKE", streamId: NO_STREAM }),
    origin: 0,
    issued: 0,
    answered: 0,
    bits: 0,
    failed: false,
  }),
  initial: "created",
  states: {
    created: { always: [{ guard: "follows", target: "awaitingTurn" }, "starting"] },
    awaitingTurn: { on: { PLY_FINISH: "starting" } },
    starting: { entry: "noteOrigin", always: [{ guard: "isClosedLoop", target: "pausing" }, "keepingTime"] },
    pausing: { entry: "pause", on: { WAKE: { target: "awaitingAnswer", actions: ["issue", "countRequest"] } } },
    awaitingAnswer: {
      on: {
        IO_FINISH: [
          { guard: "isLastAnswer", target: "finished", actions: "countAnswer" },
          { target: "pausing", actions: "countAnswer" },
        ],
      },
    },
    keepingTime: {
      description: "Makes each request at its time, however many are unanswered.",
      entry: "awaitCue",
      on: {
        WAKE: [
          { guard: "isLastRequest", target: "draining", actions: ["issue", "countRequest"] },
          { actions: ["issue", "countRequest", "awaitCue"] },
        ],
        IO_FINISH: { actions: "countAnswer" },
      },
    },
    draining: {
      on: {
        IO_FINISH: [{ guard: "isLastAnswer", target: "finished", actions: "countAnswer" }, { actions: "countAnswer" }],
      },
    },
    finished: { entry: "reportEnd", on: { RUN_END: ignore } },
  },
  on: { RUN_END: { actions: "reportUnfinished" }, ...failOnAnyOther },
});
