import { failOnAnyOther, ignore } from "../core/chart.ts";
import { Queue } from "../core/containers/queue.ts";
import type { Order } from "../protocol/client-server.ts";
import { NO_STREAM } from "../protocol/message.ts";
import { transferSetup } from "./transfer-setup.ts";

const answers = (type: Order["type"]) => ({ type: "answers", params: type }) as const;

const abort = ["abort", "noteAbort", "orderEnd"] as const;
const hangUp = ["flushPicture", "reportServiceEnd", "leaveService", "disconnect", "clearAlarm"] as const;

/** The server's side of a client: it holds the connection, and passes orders and blocks over the network. */
export const transferUnit = transferSetup.createMachine({
  id: "transferUnit",
  context: ({ input }) => ({
    ...input,
    alarm: input.world.alarm({ type: "WAKE", streamId: NO_STREAM }),
    streamId: NO_STREAM,
    orders: new Queue(),
    inService: false,
    isAborted: false,
    hasJumped: false,
    playLine: -1,
    scriptEnded: false,
  }),
  initial: "ready",
  states: {
    ready: {
      on: {
        VIDTRF_ORDER: { target: "choosing", actions: "enqueue" },
        MS_ABORT: { target: "choosing", actions: abort },
        MS_TIMOUT: { actions: ["abort", ...hangUp] },
        VIDTRF_FINISH: { target: "choosing", actions: "noteScriptEnd" },
      },
    },
    awaitingAnswer: {
      entry: "sendOrder",
      on: {
        VIDTRF_ORDER: { actions: "enqueue" },
        VIDTRF_FINISH: { actions: "noteScriptEnd" },
        MS_ABORT: { actions: abort },
        // The order under way went to a closed stream, and will never be answered.
        MS_TIMOUT: { target: "answered", actions: ["abort", ...hangUp] },
        MS_CONACK: { target: "answered", actions: ["connect", "sleep"] },
        MS_DSCACK: { target: "answered", actions: hangUp },
        MS_CFMERR: { target: "answered", actions: "reportFailure" },
        MS_CFMOK: [
          {
            guard: answers("CLT_CMDPLA"),
            target: "answered",
            actions: ["reportServed", "enterService", "notePlay", "startPicture"],
          },
          {
            guard: answers("CLT_CMDREC"),
            target: "answered",
            actions: ["reportServed", "startCamera", "enterService"],
          },
          {
            guard: answers("CLT_CMDEND"),
            target: "answered",
            actions: ["flushPicture", "reportServiceEnd", "leaveService"],
          },
          { guard: answers("CLT_CMDSTP"), target: "answered", actions: "pausePicture" },
          { guard: "answersJump", target: "answered", actions: ["flushPicture", "noteJump"] },
          { target: "answered" },
        ],
      },
    },
    gone: {
      description: "The client has vanished, and neither hears nor says anything.",
      always: { guard: "isScriptOver", actions: ["reportScriptEnd", "forgetScriptEnd"] },
      on: { VIDTRF_FINISH: { actions: "noteScriptEnd" }, MS_DATPLA: { actions: "loseBlock" }, "*": ignore },
    },
    answered: { entry: "dequeue", always: "choosing" },
    choosing: {
      always: [
        { guard: "isOrderMoot", target: "answered" },
        { guard: "hasOrder", target: "awaitingAnswer" },
        { guard: "isScriptOver", target: "ready", actions: ["reportScriptEnd", "forgetScriptEnd"] },
        { target: "ready" },
      ],
    },
  },
  on: {
    MS_DATPLA: { actions: "passPlayedBlock" },
    MS_ENDPLA: { actions: "passEnd" },
    MS_BUFOK: { actions: "passBufOk" },
    REVEND: { actions: "passEndOfFilm" },
    BUFFUL: { actions: "passFeedback" },
    RESTART: { actions: "passFeedback" },
    WAKE: { actions: ["sayAlive", "sleep"] },
    FLT_VANISH: { target: ".gone", actions: ["abort", ...hangUp] },
    VIDTRF_DATREC: [{ guard: "cannotRecord" }, { actions: "passRecordedBlock" }],
    ...failOnAnyOther,
  },
});
