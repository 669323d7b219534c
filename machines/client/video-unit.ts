import { assign, raise, setup } from "xstate";
import { failOnAnyOther, ignore, narrow, present } from "../core/chart.ts";
import type { Nanos } from "../core/units.ts";
import { toMillis } from "../core/units.ts";
import type { Film } from "../media/film.ts";
import type { ClientAddresses } from "../protocol/addresses.ts";
import type { Order } from "../protocol/client-server.ts";
import type { TransferToVideo } from "../protocol/client-units.ts";
import { NO_STREAM, type Wake } from "../protocol/message.ts";
import type { Alarm, InWorld } from "../protocol/world.ts";
import { type Command, orderFor } from "./script.ts";

interface Input extends InWorld {
  readonly addresses: ClientAddresses;
  readonly script: readonly Command<Film>[];
}

interface Context extends Input {
  /** The index of the command in force. */
  readonly line: number;
  /** The last line that stopped the camera. The server's go-ahead for an earlier line comes too late. */
  readonly haltedAtLine: number;
  readonly camera: Alarm;
  readonly footage?: Film;
  /** The next block, how much of it has been filmed, and since when the camera has run. It changes in place. */
  readonly take: { nextBlock: number; filmed: Nanos; rollingSince: Nanos };
}

const HALTING: readonly Command["verb"][] = ["MS_STOP", "MS_END", "DISC_REQ"];

const commandOf = ({ script, line }: Context) => present(script[line], "command");
const footageOf = ({ footage }: Context) => present(footage, "footage");

const order = ({ world, addresses, line }: Context, order: Order, ifServed?: boolean) =>
  world.send(addresses.transfer, {
    type: "VIDTRF_ORDER",
    streamId: NO_STREAM,
    order,
    line,
    orderedAt: world.now(),
    ifServed,
  });

/** The user's side of a client: it follows the script, and its camera makes the blocks of a recording. */
export const videoUnit = setup({
  types: {
    input: {} as Input,
    context: {} as Context,
    events: {} as TransferToVideo | Wake | { type: "FOOTAGE_OVER" },
  },
  delays: { hold: ({ context }) => toMillis(commandOf(context).hold) },
  guards: {
    isScriptOver: ({ context }) => context.line >= context.script.length,
    endsThisPlay: ({ context, event }) => narrow(event, "TRFVID_ENDPLA").line === context.line,
    endsThisRecording: ({ context }) => {
      const command = commandOf(context);
      return command.verb === "MS_REC" && command.footage.name === footageOf(context).name;
    },
    isStillWanted: ({ context, event }) => narrow(event, "TRFVID_CFMREC").line > context.haltedAtLine,
    isHalted: ({ context }) => context.haltedAtLine === context.line,
    isLastBlock: ({ context }) =>
      footageOf(context).ring === undefined && context.take.nextBlock + 1 >= footageOf(context).blocks,
    isFootageOver: ({ context }) =>
      footageOf(context).ring === undefined && context.take.nextBlock >= footageOf(context).blocks,
  },
  actions: {
    nextLine: assign({ line: ({ context }) => context.line + 1 }),
    noteHalt: assign({
      haltedAtLine: ({ context }) => (HALTING.includes(commandOf(context).verb) ? context.line : context.haltedAtLine),
    }),
    giveOrder: ({ context }) => {
      const given = orderFor(commandOf(context));
      if (given) order(context, given, commandOf(context).ifServed);
    },
    finish: ({ context }) =>
      context.world.send(context.addresses.transfer, { type: "VIDTRF_FINISH", streamId: NO_STREAM }),
    loadFootage: assign(({ event }) => {
      const { order, fresh } = narrow(event, "TRFVID_CFMREC");
      const { film } = narrow(order, "CLT_CMDREC");
      return fresh
        ? { footage: film, take: { nextBlock: film.ring?.firstBlock ?? 0, filmed: 0, rollingSince: 0 } }
        : {};
    }),
    noteRolling: ({ context: { world, take } }) => {
      take.rollingSince = world.now();
    },
    film: ({ context }) =>
      context.camera.set(context.take.rollingSince + footageOf(context).blockDuration - context.take.filmed),
    sendBlock: ({ context, context: { world, addresses, take } }) =>
      world.send(addresses.transfer, {
        type: "VIDTRF_DATREC",
        streamId: NO_STREAM,
        bits: footageOf(context).bitsOf(take.nextBlock),
        duration: footageOf(context).blockDuration,
        isSteady: footageOf(context).isSteady,
      }),
    countBlock: ({ context: { take } }) => {
      take.nextBlock++;
      take.filmed = 0;
    },
    stopCamera: ({ context }) => context.camera.clear(),
    noteFilmed: ({ context: { world, take } }) => {
      take.filmed += world.now() - take.rollingSince;
    },
    endRecording: ({ context }) => order(context, { type: "CLT_ENDREC", streamId: NO_STREAM }),
    announceFootageOver: raise({ type: "FOOTAGE_OVER" }),
  },
}).createMachine({
  id: "videoUnit",
  context: ({ input: { world, addresses, script } }) => ({
    world,
    addresses,
    script,
    footage: undefined,
    line: 0,
    haltedAtLine: -1,
    camera: world.alarm({ type: "WAKE", streamId: NO_STREAM }),
    take: { nextBlock: 0, filmed: 0, rollingSince: 0 },
  }),
  type: "parallel",
  states: {
    script: {
      initial: "reading",
      states: {
        reading: {
          always: [
            { guard: "isScriptOver", target: "finished" },
            { target: "holding", actions: ["noteHalt", "giveOrder"] },
          ],
        },
        holding: {
          description: "A command holds for its time, or until its film ends.",
          exit: "nextLine",
          after: { hold: "reading" },
          on: {
            TRFVID_ENDPLA: { guard: "endsThisPlay", target: "reading" },
            FOOTAGE_OVER: { guard: "endsThisRecording", target: "reading" },
          },
        },
        finished: { entry: "finish" },
      },
    },
    camera: {
      initial: "off",
      states: {
        off: {
          on: {
            TRFVID_CFMREC: [
              { guard: "isStillWanted", target: "rolling", actions: "loadFootage" },
              { actions: "loadFootage" },
            ],
          },
        },
        rolling: {
          entry: ["noteRolling", "film"],
          exit: ["stopCamera", "noteFilmed"],
          always: [
            { guard: "isHalted", target: "off" },
            { guard: "isFootageOver", target: "off", actions: ["endRecording", "announceFootageOver"] },
          ],
          on: {
            WAKE: [
              {
                guard: "isLastBlock",
                target: "off",
                actions: ["sendBlock", "countBlock", "endRecording", "announceFootageOver"],
              },
              { actions: ["sendBlock", "countBlock", "noteRolling", "film"] },
            ],
            TRFVID_CFMREC: ignore,
            TRFVID_ABORT: "off",
          },
        },
      },
    },
  },
  on: { TRFVID_ENDPLA: ignore, TRFVID_ABORT: ignore, FOOTAGE_OVER: ignore, ...failOnAnyOther },
});
