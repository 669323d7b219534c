import { assign, setup } from "xstate";
import { failOnAnyOther, ignore, narrow } from "../../core/chart.ts";
import { type Nanos, SECOND } from "../../core/units.ts";
import type { Channel } from "../../network/channel.ts";
import { NO_STREAM, type Wake } from "../../protocol/message.ts";
import type { FromReceiver, ToReceiver } from "../../protocol/playout.ts";
import type { Alarm, InWorld } from "../../protocol/world.ts";

interface Input extends InWorld {
  readonly receiver: Channel<ToReceiver>;
  readonly totalBits: number;
  readonly playingRate: number;
  readonly sendingRate: number;
  readonly blockBits: number;
  /** Shrinks its blocks as much as the receiver's reports fall short of the playing rate. */
  readonly adapts: boolean;
}

interface Context extends Input {
  readonly alarm: Alarm;
  readonly sentBits: number;
  readonly block: number;
  /** The block on its way out, and the size that those after it are to have. */
  readonly nextBits: number;
  readonly wantedBits: number;
}

const SMALLEST_SHARE = 1 / 8;
const streamId = NO_STREAM;

const tell =
  (type: "READY" | "END" | "BUFOK") =>
  ({ context }: { context: Context }) =>
    context.receiver.send(context.world, { type, streamId });

const sizeOfNext = ({ nextBits, totalBits, sentBits }: Context) => Math.min(nextBits, totalBits - sentBits);

/** The time that a block takes at `rate`, rounded so that the errors do not add up. */
const timeOf = (context: Context, rate: number): Nanos =>
  Math.round(((context.sentBits + sizeOfNext(context)) * SECOND) / rate) -
  Math.round((context.sentBits * SECOND) / rate);

/** The sender of Hong, Koo and Jeong: constant-rate data in blocks, as fast as the network takes it. */
export const sender = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as FromReceiver | Wake },
  guards: { isLastBlock: ({ context }) => context.sentBits + context.nextBits >= context.totalBits },
  actions: {
    sayReady: tell("READY"),
    sayEnd: tell("END"),
    sayBufOk: tell("BUFOK"),
    sayStart: ({ context: { world, receiver } }) =>
      receiver.send(world, { type: "START", streamId, orderedAt: world.now() }),
    sendHeader: ({ context: { world, receiver, totalBits, playingRate } }) =>
      receiver.send(world, { type: "HEADER", streamId, totalBits, playingRate }),
    sleep: ({ context }) => context.alarm.set(context.world.now() + timeOf(context, context.sendingRate)),
    clearAlarm: ({ context }) => context.alarm.clear(),
    sendBlock: ({ context, context: { world, receiver, block, blockBits, playingRate } }) => {
      const sized = { bits: sizeOfNext(context), peakBits: blockBits, duration: timeOf(context, playingRate) };
      receiver.send(world, { type: "DATA", streamId, block, ...sized, isSteady: true, staging: 0 });
    },
    countBlock: assign(({ context }) => ({
      sentBits: context.sentBits + sizeOfNext(context),
      block: context.block + 1,
      nextBits: context.wantedBits,
    })),
    adapt: assign(({ context: { adapts, blockBits, playingRate }, event }) => {
      const { incomingRate } = narrow(event, "OK");
      if (!adapts || incomingRate === undefined) return {};
      return { wantedBits: Math.ceil(blockBits * Math.min(1, Math.max(SMALLEST_SHARE, incomingRate / playingRate))) };
    }),
  },
}).createMachine({
  id: "sender",
  context: ({ input }) => ({
    ...input,
    alarm: input.world.alarm({ type: "WAKE", streamId }),
    sentBits: 0,
    block: 0,
    nextBits: input.blockBits,
    wantedBits: input.blockBits,
  }),
  initial: "ready",
  states: {
    ready: { entry: "sayReady", on: { REQUEST: { target: "announcing", actions: "sayStart" } } },
    announcing: { entry: "sendHeader", on: { OK: "sending" } },
    sending: {
      entry: "sleep",
      exit: "clearAlarm",
      on: {
        WAKE: [
          { guard: "isLastBlock", target: "ending", actions: ["sendBlock", "sayEnd"] },
          { actions: ["sendBlock", "countBlock", "sleep"] },
        ],
        BUFFUL: { target: "suspended", actions: "sayBufOk" },
      },
    },
    suspended: { on: { RESTART: "sending" } },
    ending: { on: { REVEND: "finished", BUFFUL: { actions: "sayBufOk" } } },
    finished: {},
  },
  on: { OK: { actions: "adapt" }, REQUEST: ignore, RESTART: ignore, ...failOnAnyOther },
});
