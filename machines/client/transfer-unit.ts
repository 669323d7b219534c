import { assign, setup } from "xstate";
import { failOnAnyOther, narrow, present } from "../chart.ts";
import { Queue } from "../containers/queue.ts";
import type { NetworkSettings } from "../network/parameters.ts";
import type { Outcome } from "../observation.ts";
import { type ClientAddresses, NETWORK_MANAGER, type ToTransferUnit } from "../protocol/addresses.ts";
import type { Order } from "../protocol/client-server.ts";
import type { NumberedOrder } from "../protocol/client-units.ts";
import { NO_STREAM, type StreamId } from "../protocol/message.ts";
import type { InWorld } from "../world.ts";

interface Input extends InWorld {
  readonly clientId: number;
  readonly addresses: ClientAddresses;
  readonly network: NetworkSettings;
}

interface Context extends Input {
  readonly streamId: StreamId;
  /** The oldest is under way. The rest wait for its answer, since they may depend on it. */
  readonly orders: Queue<NumberedOrder>;
  readonly inService: boolean;
  readonly isAborted: boolean;
  /** The script line whose MS_PLAY the server last confirmed. */
  readonly playLine: number;
  /** The script has ended, which is reported once its orders are answered. */
  readonly scriptEnded: boolean;
}

const underWay = ({ orders }: Context) => present(orders.peek(), "order under way");

function reportService(context: Context, outcome: Outcome, reason?: string): void {
  const { world, clientId, streamId } = context;
  const { order, orderedAt } = underWay(context);
  const service = { kind: "service", clientId, streamId, outcome, reason, orderedAt } as const;
  if (order.type === "CLT_CMDPLA") world.observe({ ...service, film: order.name, mode: "play" });
  if (order.type === "CLT_CMDREC") world.observe({ ...service, film: order.film.name, mode: "record" });
}

const answers = (type: Order["type"]) => ({ type: "answers", params: type }) as const;

/** The server's side of a client: it holds the connection, and passes orders and blocks over the network. */
export const transferUnit = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToTransferUnit },
  guards: {
    answers: ({ context }, type: Order["type"]) => underWay(context).order.type === type,
    hasOrder: ({ context }) => context.orders.length > 0,
    isOrderMoot: ({ context: { orders, inService, isAborted } }) =>
      (orders.peek()?.ifServed === true && !inService) || (orders.peek()?.ifAborted === true && !isAborted),
    isAborted: ({ context }) => context.isAborted,
    isScriptOver: ({ context }) => context.scriptEnded,
  },
  actions: {
    enqueue: ({ context, event }) => context.orders.push(narrow(event, "VIDTRF_ORDER")),
    sendOrder: ({ context, context: { world, streamId, clientId, network } }) =>
      world.send(NETWORK_MANAGER, { ...underWay(context).order, streamId, clientId }, network.delay),
    dequeue: ({ context }) => context.orders.shift(),
    connect: assign({ streamId: ({ event }) => event.streamId }),
    disconnect: assign({ streamId: NO_STREAM }),
    reportServed: ({ context }) => {
      if (!context.inService) reportService(context, "served");
    },
    reportFailure: ({ context, event }) => {
      const { outcome, reason } = narrow(event, "MS_CFMERR");
      const { world, clientId } = context;
      if (outcome === "error")
        world.observe({ kind: "orderFailed", clientId, order: underWay(context).order.type, reason });
      reportService(context, outcome, reason);
    },
    reportServiceEnd: ({ context: { world, clientId, streamId, inService } }) => {
      if (inService) world.observe({ kind: "serviceEnded", clientId, streamId });
    },
    enterService: assign({ inService: true }),
    leaveService: assign({ inService: false, isAborted: false }),
    notePlayLine: assign({ playLine: ({ context }) => underWay(context).line }),
    startPicture: ({ context: { world, addresses, streamId } }) =>
      world.send(addresses.playout, { type: "TRFBUF_CMDPLA", streamId }),
    stopPicture: ({ context: { world, addresses, streamId } }) =>
      world.send(addresses.playout, { type: "TRFBUF_CMDSTP", streamId }),
    startCamera: ({ context, context: { world, addresses, streamId, inService, isAborted } }) => {
      if (!isAborted)
        world.send(addresses.video, { ...underWay(context), type: "TRFVID_CFMREC", streamId, fresh: !inService });
    },
    passPlayedBlock: ({ context: { world, addresses }, event }) =>
      world.send(addresses.playout, { ...narrow(event, "MS_DATPLA"), type: "TRFBUF_DATPLA" }),
    passRecordedBlock: ({ context: { world, streamId, clientId, network }, event }) => {
      const { bits } = narrow(event, "VIDTRF_DATREC");
      world.observe({ kind: "blockRecorded", clientId, streamId, bits });
      world.send(NETWORK_MANAGER, { type: "CLT_DATREC", streamId, bits }, network.delay);
    },
    passEndOfFilm: ({ context: { world, addresses, streamId, playLine } }) =>
      world.send(addresses.video, { type: "TRFVID_ENDPLA", streamId, line: playLine }),
    noteAbort: assign({ isAborted: true }),
    abort: ({ context: { world, addresses, streamId, orders }, event }) => {
      world.observe({ kind: "serviceAborted", streamId, reason: narrow(event, "MS_ABORT").reason });
      world.send(addresses.video, { type: "TRFVID_ABORT", streamId });
      orders.push({ order: { type: "CLT_CMDEND", streamId }, line: -1, orderedAt: world.now(), ifAborted: true });
    },
    noteScriptEnd: assign({ scriptEnded: true }),
    forgetScriptEnd: assign({ scriptEnded: false }),
    reportScriptEnd: ({ context: { world, clientId } }) => world.observe({ kind: "scriptEnded", clientId }),
  },
}).createMachine({
  id: "transferUnit",
  context: ({ input }) => ({
    ...input,
    streamId: NO_STREAM,
    orders: new Queue(),
    inService: false,
    isAborted: false,
    playLine: -1,
    scriptEnded: false,
  }),
  initial: "ready",
  states: {
    ready: {
      on: {
        VIDTRF_ORDER: { target: "choosing", actions: "enqueue" },
        MS_ABORT: { target: "choosing", actions: ["noteAbort", "abort"] },
        VIDTRF_FINISH: { target: "choosing", actions: "noteScriptEnd" },
      },
    },
    awaitingAnswer: {
      entry: "sendOrder",
      on: {
        VIDTRF_ORDER: { actions: "enqueue" },
        VIDTRF_FINISH: { actions: "noteScriptEnd" },
        MS_ABORT: { actions: ["noteAbort", "abort"] },
        MS_CONACK: { target: "answered", actions: "connect" },
        MS_DSCACK: { target: "answered", actions: ["stopPicture", "reportServiceEnd", "leaveService", "disconnect"] },
        MS_CFMERR: { target: "answered", actions: "reportFailure" },
        MS_CFMOK: [
          {
            guard: answers("CLT_CMDPLA"),
            target: "answered",
            actions: ["reportServed", "enterService", "notePlayLine", "startPicture"],
          },
          {
            guard: answers("CLT_CMDREC"),
            target: "answered",
            actions: ["reportServed", "startCamera", "enterService"],
          },
          {
            guard: answers("CLT_CMDEND"),
            target: "answered",
            actions: ["stopPicture", "reportServiceEnd", "leaveService"],
          },
          { guard: answers("CLT_CMDSTP"), target: "answered", actions: "stopPicture" },
          { target: "answered" },
        ],
      },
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
    MS_ENDPLA: { actions: ["stopPicture", "passEndOfFilm"] },
    VIDTRF_DATREC: [{ guard: "isAborted" }, { actions: "passRecordedBlock" }],
    ...failOnAnyOther,
  },
});
