import { assign, setup } from "xstate";
import { failOnAnyOther, ignore, narrow, present } from "../../core/chart.ts";
import { Queue } from "../../core/containers/queue.ts";
import type { Nanos } from "../../core/units.ts";
import type { RunEnd } from "../../protocol/message.ts";
import { NO_STREAM, type Wake } from "../../protocol/message.ts";
import { reportWaiting } from "../../protocol/statistic.ts";
import type { Alarm, InWorld } from "../../protocol/world.ts";
import type { ToRobot } from "./protocol.ts";

interface Input extends InWorld {
  readonly exchange: Nanos;
}

interface Context extends Input {
  readonly alarm: Alarm;
  readonly startedAt: Nanos;
  readonly calls: Queue<ToRobot & { readonly arrivedAt: Nanos }>;
}

/** The one arm that all drives share. It serves them in the order in which they call. */
export const tapeRobot = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToRobot | Wake | RunEnd },
  guards: { hasMoreCalls: ({ context }) => context.calls.length > 1 },
  actions: {
    noteStart: assign({ startedAt: ({ context }) => context.world.now() }),
    reportUnfinished: ({ context: { world, calls, startedAt } }) => {
      const [current, ...others] = calls;
      world.observe({
        kind: "workUnfinished",
        arrivedAt: present(current, "call").arrivedAt,
        busy: world.now() - startedAt,
      });
      reportWaiting(world, others);
    },
    enqueue: ({ context: { world, calls }, event }) =>
      calls.push({ ...narrow(event, "DRVROB_EXCHNG"), arrivedAt: world.now() }),
    move: ({ context: { world, alarm, exchange } }) => alarm.set(world.now() + exchange),
    finish: ({ context: { world, calls, exchange } }) => {
      const { drive, streamId, arrivedAt } = present(calls.shift(), "call");
      world.observe({ kind: "work", arrivedAt, busy: exchange, bits: 0 });
      world.send(drive, { type: "ROBDRV_EXCHNG", streamId });
    },
  },
}).createMachine({
  id: "tapeRobot",
  context: ({ input }) => ({
    ...input,
    alarm: input.world.alarm({ type: "WAKE", streamId: NO_STREAM }),
    calls: new Queue(),
    startedAt: 0,
  }),
  initial: "parked",
  states: {
    parked: { on: { DRVROB_EXCHNG: { target: "exchanging", actions: ["enqueue", "noteStart", "move"] } } },
    exchanging: {
      on: {
        DRVROB_EXCHNG: { actions: "enqueue" },
        RUN_END: { actions: "reportUnfinished" },
        WAKE: [
          { guard: "hasMoreCalls", actions: ["finish", "noteStart", "move"] },
          { target: "parked", actions: "finish" },
        ],
      },
    },
  },
  on: { RUN_END: ignore, ...failOnAnyOther },
});
