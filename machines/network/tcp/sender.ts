import { assign, setup } from "xstate";
import { failOnAnyOther, narrow } from "../../core/chart.ts";
import type { Nanos } from "../../core/units.ts";
import { SECOND } from "../../core/units.ts";
import type { ToTcpSender } from "../../protocol/link.ts";
import type { Wake } from "../../protocol/message.ts";
import { NO_STREAM } from "../../protocol/message.ts";
import { addTo } from "../../protocol/statistic.ts";
import type { Alarm } from "../../protocol/world.ts";
import { networkStatistics } from "../statistics.ts";
import type { Connection } from "./transmission.ts";
import { Transmission } from "./transmission.ts";
import type { Growth } from "./window.ts";
import { CongestionWindow } from "./window.ts";

interface Input extends Connection {
  /** This side sends the handshake, which opens both directions. */
  readonly opens: boolean;
}

interface Context extends Input {
  readonly alarm: Alarm;
  readonly transmission: Transmission;
  /** Timeouts since the last answer, each of which doubles the wait. */
  readonly backoff: number;
}

/** Linux's least wait for an answer beyond the round trip, its wait for a handshake, and its longest. */
const TIMEOUT = { least: SECOND / 5, handshake: SECOND, longest: 120 * SECOND };

const ackIn = (event: ToTcpSender | Wake) => narrow(event, "TCP_ACK");
const send = (params: Growth) => ({ type: "send", params }) as const;
const grow = (params: Growth) => ({ type: "grow", params }) as const;
const startTimer = (params: Nanos) => ({ type: "startTimer", params }) as const;

/** Slow start and congestion avoidance differ only in how the window grows. */
const whileGrowing = (growth: Growth) =>
  ({
    entry: send(growth),
    on: {
      TCP_SEND: { actions: ["enqueue", send(growth)] },
      TCP_ACK: [
        { guard: "showsNewLoss", target: "recovery", actions: ["settle", "shrink"] },
        { actions: ["settle", grow(growth), send(growth)] },
      ],
    },
  }) as const;

/** The sending end of one direction of a TCP connection. It works by the round trip, and not by the segment. */
export const tcpSender = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToTcpSender | Wake },
  guards: {
    opens: ({ context }) => context.opens,
    hasReachedThreshold: ({ context }) => context.transmission.window.hasReachedThreshold,
    // The window shrinks once for the losses of a round trip and of its repair, which still meets the full queue.
    showsNewLoss: ({ context, event }) =>
      ackIn(event).hole !== undefined && ackIn(event).flight.number >= context.transmission.firstAfterRecovery,
    endsRecovery: ({ context, event }) => ackIn(event).flight.number >= context.transmission.firstAfterLoss,
    isFinished: ({
      context: {
        transmission: { outbox },
      },
    }) => outbox.isClosing && outbox.flights + outbox.nextBits === 0,
  },
  actions: {
    enqueue: ({ context, event }) => {
      const { message, length, closes } = narrow(event, "TCP_SEND");
      context.transmission.outbox.add(message, length, closes);
    },
    sendHandshake: ({ context }) => context.transmission.sendHandshake(),
    send: ({ context }, growth: Growth) => context.transmission.send(growth),
    settle: ({ context: { world, transmission }, event }) => {
      const { flight, hole } = ackIn(event);
      transmission.settle(flight);
      // It counts as busy while the window is what holds it back.
      const busy = flight.span + (transmission.outbox.nextBits > 0 && flight.fillsWindow ? transmission.roundTrip : 0);
      const held = Math.floor(
        busy * Math.min(1, flight.lastRoundBits / (transmission.outbox.inFlightBits + flight.lastRoundBits)),
      );
      if (held > 0)
        world.observe({
          kind: "work",
          arrivedAt: flight.sentAt,
          busy: Math.min(held, world.now() - flight.sentAt),
          bits: flight.end - flight.start,
        });
      if (!hole) return;
      addTo(world, networkStatistics.counts.retransmissions);
      transmission.outbox.addAgain({ ...hole, parcels: [] });
    },
    grow: ({ context: { world, transmission }, event }, growth: Growth) => {
      const { fillsWindow, lastRoundBits, sentAt, span } = ackIn(event).flight;
      if (fillsWindow) transmission.window.grow(growth, lastRoundBits, world.now() - sentAt - span);
    },
    shrink: ({ context: { transmission } }) => {
      transmission.window.shrink();
      transmission.firstAfterLoss = transmission.number;
    },
    noteRepair: ({ context: { transmission } }) => {
      transmission.firstAfterRecovery = transmission.number;
    },
    startTimer: ({ context: { world, alarm, transmission, backoff }, event }, least: Nanos) => {
      const { flight } = narrow(event, "TCP_SILENT");
      const wait = Math.min(TIMEOUT.longest, (transmission.roundTrip + least) * 2 ** backoff);
      if (transmission.silent.push(flight) === 1) alarm.set(Math.max(world.now(), flight.sentAt + wait));
    },
    giveUpWaiting: ({ context: { world, transmission } }) => {
      addTo(world, networkStatistics.counts.timeouts);
      for (const flight of transmission.silent.splice(0)) {
        transmission.settle(flight);
        if (flight.end > flight.start) transmission.outbox.addAgain(flight);
      }
    },
    collapse: ({ context }) => context.transmission.window.collapse(),
    backOff: assign({ backoff: ({ context }) => context.backoff + 1 }),
    endBackoff: assign({ backoff: 0 }),
    forgetWindow: ({ context: { transmission, settings } }) => {
      transmission.window = new CongestionWindow(settings);
    },
  },
}).createMachine({
  id: "tcpSender",
  context: ({ input }) => ({
    ...input,
    alarm: input.world.alarm({ type: "WAKE", streamId: NO_STREAM }),
    transmission: new Transmission(input),
    backoff: 0,
  }),
  initial: "closed",
  states: {
    closed: {
      on: {
        TCP_SEND: [
          { guard: "opens", target: "connecting", actions: "enqueue" },
          { target: "open", actions: "enqueue" },
        ],
      },
    },
    connecting: {
      entry: "sendHandshake",
      on: {
        TCP_ACK: { target: "open", actions: ["settle", "endBackoff"] },
        TCP_SILENT: { actions: startTimer(TIMEOUT.handshake) },
        WAKE: { actions: ["giveUpWaiting", "backOff", "sendHandshake"] },
      },
    },
    open: {
      initial: "slowStart",
      always: { guard: "isFinished", target: "closed", actions: "forgetWindow" },
      states: {
        slowStart: {
          description: "The window doubles in each round trip.",
          always: { guard: "hasReachedThreshold", target: "congestionAvoidance" },
          ...whileGrowing("doubling"),
        },
        congestionAvoidance: { description: "The window grows as Reno or CUBIC has it.", ...whileGrowing("probing") },
        recovery: {
          description: "What was lost goes again, within a smaller window.",
          entry: [send("none"), "noteRepair"],
          on: {
            TCP_SEND: { actions: ["enqueue", send("none")] },
            TCP_ACK: [
              { guard: "showsNewLoss", actions: ["settle", "shrink", send("none"), "noteRepair"] },
              { guard: "endsRecovery", target: "congestionAvoidance", actions: "settle" },
              { actions: ["settle", send("none")] },
            ],
          },
        },
        timedOut: {
          description: "No answer came. It tries one segment, and waits twice as long each time.",
          entry: ["giveUpWaiting", "collapse", "backOff", send("none")],
          on: {
            TCP_ACK: { target: "slowStart", actions: ["settle", "endBackoff", grow("doubling")] },
            WAKE: { target: "timedOut", reenter: true },
          },
        },
      },
      on: { TCP_SILENT: { actions: startTimer(TIMEOUT.least) }, WAKE: { target: ".timedOut", actions: "shrink" } },
    },
  },
  on: { TCP_SEND: { actions: "enqueue" }, ...failOnAnyOther },
});
