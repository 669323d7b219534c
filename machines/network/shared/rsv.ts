import { assign, setup } from "xstate";
import { failOnAnyOther } from "../../core/chart.ts";
import type { ToSubProtocol } from "./messages.ts";
import {
  commonActions,
  hasPacketInHand,
  type SubProtocol,
  type SubProtocolInput,
  subProtocol,
} from "./sub-protocol.ts";
import { Token } from "./token.ts";

interface Context extends SubProtocol {
  readonly token: Token;
  /** The holder's packets still to be sent on this visit, the one in hand included. */
  readonly granted: number;
}

/** Token passing. A station sends the packets that it had when the token came, and passes it on. */
export const rsv = setup({
  types: { input: {} as SubProtocolInput, context: {} as Context, events: {} as ToSubProtocol },
  guards: {
    hasPacketInHand,
    isAtSender: ({ context: { world, token, backlog } }) => token.reachesAt(backlog.stations) === world.now(),
    hasMoreGranted: ({ context }) => context.granted > 1,
  },
  actions: {
    ...commonActions,
    moveToken: ({ context }) => context.token.moveOn(context.world.now()),
    stopToken: ({ context }) => context.token.stopAt(context.backlog.stations),
    releaseToken: ({ context }) => context.token.release(context.world.now()),
    restartToken: ({ context }) => context.token.restart(context.world.now()),
    awaitSender: ({ context: { alarm, token, backlog } }) =>
      alarm.set(Math.min(backlog.nextArrival, token.reachesAt(backlog.stations))),
    grant: assign({ granted: ({ context }) => context.backlog.at(context.token.station).length }),
    countSent: assign({ granted: ({ context }) => context.granted - 1 }),
    begin: ({ context }) => context.transmitter.begin(context.backlog.take(context.token.station)),
  },
}).createMachine({
  id: "rsv",
  context: ({ input }) => ({
    ...subProtocol(input),
    token: new Token(input.medium, input.world.random("token")),
    granted: 0,
  }),
  initial: "passingToken",
  states: {
    passingToken: {
      description: "The token goes round, and CNT may use the medium meanwhile.",
      entry: ["queueArrivals", "awaitSender"],
      on: {
        MAC_FEED: { actions: ["addFeed", "moveToken", "queueArrivals", "awaitSender"] },
        WAKE: [
          {
            guard: "isAtSender",
            target: "sending",
            actions: ["stopToken", "queueArrivals", "grant", "begin", "seizeMedium"],
          },
          { actions: ["moveToken", "queueArrivals", "awaitSender"] },
        ],
        MAC_SEIZE: { target: "preempted", actions: ["moveToken", "seizeMedium"] },
      },
    },
    sending: {
      entry: "awaitPacketEnd",
      on: {
        WAKE: [
          { guard: "hasMoreGranted", actions: ["finish", "countSent", "begin", "awaitPacketEnd"] },
          { target: "passingToken", actions: ["finish", "releaseToken", "yieldMedium"] },
        ],
        MAC_SEIZE: { target: "preempted", actions: "pause" },
      },
    },
    preempted: {
      description: "The token and any packet in hand stay where they are.",
      entry: "clearAlarm",
      on: {
        MAC_YIELD: [
          { guard: "hasPacketInHand", target: "sending", actions: "resume" },
          { target: "passingToken", actions: ["restartToken", "yieldMedium"] },
        ],
      },
    },
  },
  on: { MAC_FEED: { actions: "addFeed" }, RUN_END: { actions: ["queueArrivals", "reportBacklog"] }, ...failOnAnyOther },
});
