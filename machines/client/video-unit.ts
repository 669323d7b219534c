import { assign, raise, setup } from "xstate";
import { failOnAnyOther, ignore, narrow, present } from "../core/chart.ts";
import { toMillis } from "../core/units.ts";
import type { Film } from "../media/film.ts";
import type { ClientAddresses } from "../protocol/addresses.ts";
import type { Order } from "../protocol/client-server.ts";
import type { TransferToVideo } from "../protocol/client-units.ts";
import { NO_STREAM, type Wake } from "../protocol/message.ts";
import type { InWorld } from "../protocol/world.ts";
import { Camera } from "./camera.ts";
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
  readonly camera: Camera;
}

const HALTING: readonly Command["verb"][] = ["MS_STOP", "MS_END", "DISC_REQ"];

const commandOf = ({ script, line }: Context) => present(script[line], "command");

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
      return command.verb === "MS_REC" && command.footage.name === context.camera.footage.name;
    },
    isStillWanted: ({ context, event }) => narrow(event, "TRFVID_CFMREC").line > context.haltedAtLine,
    isHalted: ({ context }) => context.haltedAtLine === context.line,
    isLastBlock: ({ context }) => context.camera.blocksLeft <= 1,
    isFootageOver: ({ context }) => context.camera.blocksLeft <= 0,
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
    loadFootage: ({ context, event }) => {
      const { order, fresh } = narrow(event, "TRFVID_CFMREC");
      if (fresh) context.camera.load(narrow(order, "CLT_CMDREC").film);
    },
    film: ({ context }) => context.camera.roll(),
    sendBlock: ({ context }) => context.camera.sendBlock(),
    stopCamera: ({ context }) => context.camera.stop(),
    endRecording: ({ context }) => order(context, { type: "CLT_ENDREC", streamId: NO_STREAM }),
    announceFootageOver: raise({ type: "FOOTAGE_OVER" }),
  },
}).createMachine({
  id: "videoUnit",
  context: ({ input: { world, addresses, script } }) => ({
    world,
    addresses,
    script,

    line: 0,
    haltedAtLine: -1,
    camera: new Camera(world, addresses.transfer),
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
          entry: "film",
          exit: "stopCamera",
          always: [
            { guard: "isHalted", target: "off" },
            { guard: "isFootageOver", target: "off", actions: ["endRecording", "announceFootageOver"] },
          ],
          on: {
            WAKE: [
              {
                guard: "isLastBlock",
                target: "off",
                actions: ["sendBlock", "endRecording", "announceFootageOver"],
              },
              { actions: ["sendBlock", "film"] },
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
