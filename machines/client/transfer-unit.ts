import { failOnAnyOther, ignore } from "../core/chart.ts";
import { Queue } from "../core/containers/queue.ts";
import type { Order } from "../protocol/client-server.ts";
import { NO_STREAM } from "../protocol/message.ts";
import { transferSetup } from "./transfer-setup.ts";

const answers = (type: Order["type"]) => ({ type: "answers", params: type }) as const;
const skipOrders = (...params: ("ifServed" | "ifAborted")[]) => ({ type: "skipOrders", params }) as const;
const startCamera = (params: "new" | "resumed") => ({ type: "startCamera", params }) as const;

/** The order under way has its answer. The next one is chosen in `phase`, or else in the same phase. */
const answered = <const Actions extends readonly unknown[]>(actions: Actions, phase?: string) =>
  ({ target: phase ? `#transferUnit.${phase}` : "choosing", actions: [...actions, "dequeue"] }) as const;

const ABORT = ["stopCamera", "orderEnd"] as const;
const HANG_UP = ["flushPicture", "disconnect", "clearAlarm"] as const;
const LOSE_SERVICE = ["reportAbort", "reportServiceEnd", "stopCamera", ...HANG_UP] as const;
const LOSE_ABORTED_SERVICE = ["reportServiceEnd", "stopCamera", ...HANG_UP] as const;
const LOSE_CONNECTION = ["stopCamera", ...HANG_UP] as const;

/** In every phase a client has one order under way at a time, and these three states see to that. */
const CHOOSING = [
  { guard: "hasOrder", target: "awaitingAnswer", actions: ["sendOrder", "noteSent"] },
  { guard: "isScriptOver", target: "ready", actions: ["reportScriptEnd", "forgetScriptEnd"] },
  { target: "ready" },
] as const;

const READY = {
  VIDTRF_ORDER: { target: "choosing", actions: "enqueue" },
  VIDTRF_FINISH: { target: "choosing", actions: "noteScriptEnd" },
} as const;

const AWAITING = {
  VIDTRF_ORDER: { actions: "enqueue" },
  VIDTRF_FINISH: { actions: "noteScriptEnd" },
  MS_CFMERR: answered(["reportFailure"]),
} as const;

const AWAITING_IN_SERVICE = {
  ...AWAITING,
  MS_DSCACK: answered(["reportServiceEnd", ...HANG_UP], "disconnected"),
} as const;

const CONFIRMED_IN_SERVICE = [
  { guard: answers("CLT_CMDPLA"), ...answered(["notePlay", "startPicture"]) },
  { guard: answers("CLT_CMDEND"), ...answered(["flushPicture", "reportServiceEnd"], "connected") },
  { guard: answers("CLT_CMDSTP"), ...answered(["pausePicture"]) },
  { guard: "answersJump", ...answered(["flushPicture", "noteJump"]) },
  answered([]),
] as const;

/** The part of a client that talks to the server: it holds the connection, and passes orders and blocks over the network. */
export const transferUnit = transferSetup.createMachine({
  id: "transferUnit",
  context: ({ input }) => ({
    ...input,
    alarm: input.world.alarm({ type: "WAKE", streamId: NO_STREAM }),
    streamId: NO_STREAM,
    orders: new Queue(),
    hasJumped: false,
    playLine: -1,
    sentAt: 0,
    scriptEnded: false,
  }),
  initial: "disconnected",
  states: {
    disconnected: {
      initial: "choosing",
      states: {
        choosing: { entry: skipOrders("ifServed", "ifAborted"), always: CHOOSING },
        ready: { on: READY },
        awaitingAnswer: { on: { ...AWAITING, MS_CONACK: answered(["connect", "sleep"], "connected") } },
      },
      on: { BUFFUL: ignore, RESTART: ignore },
    },
    connected: {
      description: "The client has a STREAM_ID, but no film.",
      initial: "choosing",
      states: {
        choosing: { entry: skipOrders("ifServed", "ifAborted"), always: CHOOSING },
        ready: { on: { ...READY, MS_TIMOUT: { target: "#transferUnit.disconnected", actions: LOSE_CONNECTION } } },
        awaitingAnswer: {
          on: {
            ...AWAITING,
            MS_CFMOK: [
              { guard: answers("CLT_CMDPLA"), ...answered(["reportServed", "notePlay", "startPicture"], "inService") },
              { guard: answers("CLT_CMDREC"), ...answered(["reportServed", startCamera("new")], "inService") },
              { guard: answers("CLT_CMDEND"), ...answered(["flushPicture"]) },
              { guard: answers("CLT_CMDSTP"), ...answered(["pausePicture"]) },
              answered([]),
            ],
            MS_DSCACK: answered(HANG_UP, "disconnected"),
            // The order went to a closed stream, and will never be answered.
            MS_TIMOUT: answered(LOSE_CONNECTION, "disconnected"),
          },
        },
      },
    },
    inService: {
      description: "From the first confirmed MS_PLAY or MS_REC to MS_END.",
      initial: "choosing",
      states: {
        choosing: { entry: skipOrders("ifAborted"), always: CHOOSING },
        ready: {
          on: {
            ...READY,
            MS_ABORT: { target: "#transferUnit.aborted", actions: ["reportAbort", ...ABORT] },
            MS_TIMOUT: { target: "#transferUnit.disconnected", actions: LOSE_SERVICE },
          },
        },
        awaitingAnswer: {
          on: {
            ...AWAITING_IN_SERVICE,
            MS_CFMOK: [
              { guard: answers("CLT_CMDREC"), ...answered([startCamera("resumed")]) },
              ...CONFIRMED_IN_SERVICE,
            ],
            MS_ABORT: { target: "#transferUnit.aborted.awaitingAnswer", actions: ["reportAbort", ...ABORT] },
            MS_TIMOUT: answered(LOSE_SERVICE, "disconnected"),
          },
        },
      },
      on: {
        VIDTRF_DATREC: { actions: "passRecordedBlock" },
        FLT_VANISH: { target: "gone", actions: LOSE_SERVICE },
      },
    },
    aborted: {
      description: "The server cannot go on. The unit ends the service itself, after the orders that are waiting.",
      initial: "choosing",
      states: {
        choosing: { always: { target: "awaitingAnswer", actions: ["sendOrder", "noteSent"] } },
        awaitingAnswer: {
          on: {
            ...AWAITING_IN_SERVICE,
            MS_CFMOK: CONFIRMED_IN_SERVICE,
            MS_ABORT: { actions: ABORT },
            MS_TIMOUT: answered(LOSE_ABORTED_SERVICE, "disconnected"),
          },
        },
      },
      on: { FLT_VANISH: { target: "gone", actions: LOSE_ABORTED_SERVICE } },
    },
    gone: {
      description: "The client has vanished, and neither hears nor says anything.",
      always: { guard: "isScriptOver", actions: ["reportScriptEnd", "forgetScriptEnd"] },
      on: { VIDTRF_FINISH: { actions: "noteScriptEnd" }, MS_DATPLA: { actions: "loseBlock" }, "*": ignore },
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
    FLT_VANISH: { target: ".gone", actions: LOSE_CONNECTION },
    VIDTRF_DATREC: ignore,
    RUN_END: { actions: "reportUnanswered" },
    ...failOnAnyOther,
  },
});
