import { assign, setup } from "xstate";
import { narrow, present } from "../core/chart.ts";
import type { Queue } from "../core/containers/queue.ts";
import type { Nanos } from "../core/units.ts";
import type { Channel } from "../network/channel.ts";
import type { ClientAddresses, ToTransferUnit } from "../protocol/addresses.ts";
import type { ServiceQuality } from "../protocol/admission.ts";
import type { ClientToServer, Order } from "../protocol/client-server.ts";
import { TIMED_OUT, VANISHED } from "../protocol/client-server.ts";
import type { NumberedOrder } from "../protocol/client-units.ts";
import type { RunEnd } from "../protocol/message.ts";
import { NO_STREAM, type StreamId, type Wake } from "../protocol/message.ts";
import type { Outcome } from "../protocol/observation.ts";
import type { Alarm, InWorld } from "../protocol/world.ts";
import type { PlayoutBuffer } from "./playout/buffer.ts";

export interface Input extends InWorld {
  readonly clientId: number;
  readonly addresses: ClientAddresses;
  readonly server: Channel<ClientToServer>;
  /** The server's patience with a silent client. */
  readonly timeout: Nanos;
  readonly quality?: ServiceQuality;
  /** The playout buffer, which tells how far behind the picture is, and is told when the viewer stops watching. */
  readonly buffer: Pick<PlayoutBuffer, "blocks" | "watchedUntil">;
}

export interface Context extends Input {
  readonly alarm: Alarm;
  readonly streamId: StreamId;
  /** The oldest is under way. The rest wait for its answer, since they may depend on it. */
  readonly orders: Queue<NumberedOrder>;
  /** The playout buffer has been told to empty itself for a fast-forward or rewind, though it may not have heard yet. */
  readonly hasJumped: boolean;
  /** The script line whose MS_PLAY the server last confirmed. */
  readonly playLine: number;
  /** When the order under way was sent. */
  readonly sentAt: Nanos;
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

function reasonIn(event: ToTransferUnit | Wake | RunEnd): string {
  if (event.type === "MS_ABORT") return event.reason;
  return event.type === "MS_TIMOUT" ? TIMED_OUT : VANISHED;
}

const HALTING_ORDERS: readonly Order["type"][] = ["CLT_CMDSTP", "CLT_CMDEND", "CLT_DSCREQ"];
const SIGNS_PER_TIMEOUT = 3;

const tellPlayout =
  (type: "PAUSE" | "FLUSH" | "END" | "BUFOK") =>
  ({ context: { world, addresses, streamId } }: { context: Context }) =>
    world.send(addresses.playout, { type, streamId });

const isHalt = ({ order, ifAborted }: NumberedOrder) => HALTING_ORDERS.includes(order.type) && !ifAborted;

/** When the user gave up on the order under way, which can be long before the server answers it. */
const nextHalt = ({ orders }: Context): Nanos => [...orders].find(isHalt)?.orderedAt ?? Infinity;

export const transferSetup = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToTransferUnit | Wake | RunEnd },
  guards: {
    answers: ({ context }, type: Order["type"]) => underWay(context).order.type === type,
    hasOrder: ({ context }) => context.orders.length > 0,
    answersJump: ({ context }) => "distance" in underWay(context).order,
    isScriptOver: ({ context }) => context.scriptEnded,
  },
  actions: {
    enqueue: ({ context: { orders, buffer }, event }) => {
      const given = narrow(event, "VIDTRF_ORDER");
      orders.push(given);
      if (isHalt(given)) buffer.watchedUntil = Math.min(buffer.watchedUntil, given.orderedAt);
    },
    sendOrder: ({ context, context: { world, server, streamId, clientId, quality, buffer, hasJumped } }) => {
      const { order } = underWay(context);
      const position = "distance" in order ? { unplayedBlocks: hasJumped ? 0 : buffer.blocks } : undefined;
      server.send(world, { ...order, ...position, streamId, clientId, quality });
    },
    sayAlive: ({ context: { world, server, streamId } }) => server.send(world, { type: "CLT_ALIVE", streamId }),
    sleep: ({ context: { world, alarm, timeout } }) => alarm.set(world.now() + Math.floor(timeout / SIGNS_PER_TIMEOUT)),
    clearAlarm: ({ context }) => context.alarm.clear(),
    dequeue: ({ context }) => context.orders.shift(),
    connect: assign({ streamId: ({ event }) => event.streamId }),
    disconnect: assign({ streamId: NO_STREAM }),
    skipOrders: ({ context: { orders } }, conditions: readonly ("ifServed" | "ifAborted")[]) => {
      while (conditions.some((condition) => orders.peek()?.[condition])) orders.shift();
    },
    reportServed: ({ context }) => reportService(context, "served"),
    reportFailure: ({ context, event }) => {
      const { outcome, reason } = narrow(event, "MS_CFMERR");
      const { world, clientId } = context;
      if (outcome === "error")
        world.observe({ kind: "orderFailed", clientId, order: underWay(context).order.type, reason });
      reportService(context, outcome, reason);
    },
    reportServiceEnd: ({ context: { world, clientId, streamId } }) =>
      world.observe({ kind: "serviceEnded", clientId, streamId }),
    notePlay: assign({ playLine: ({ context }) => underWay(context).line, hasJumped: false }),
    noteJump: assign({ hasJumped: true }),
    startPicture: ({ context, context: { world, addresses, streamId, buffer } }) => {
      buffer.watchedUntil = nextHalt(context);
      world.send(addresses.playout, { type: "START", streamId, orderedAt: underWay(context).orderedAt });
    },
    pausePicture: tellPlayout("PAUSE"),
    flushPicture: tellPlayout("FLUSH"),
    passEnd: tellPlayout("END"),
    passBufOk: tellPlayout("BUFOK"),
    passFeedback: ({ context: { world, server, streamId }, event }) =>
      server.send(world, { type: event.type === "BUFFUL" ? "CLT_BUFFUL" : "CLT_RESTART", streamId }),
    startCamera: ({ context, context: { world, addresses, streamId } }, footage: "new" | "resumed") => {
      const waited = nextHalt(context) - underWay(context).orderedAt;
      if (waited < Infinity) world.observe({ kind: "waitCutShort", streamId, wanted: "goAhead", waited });
      world.send(addresses.video, { ...underWay(context), type: "TRFVID_CFMREC", streamId, fresh: footage === "new" });
    },
    passPlayedBlock: ({ context: { world, addresses }, event }) =>
      world.send(addresses.playout, { ...narrow(event, "MS_DATPLA"), type: "DATA" }),
    passRecordedBlock: ({ context: { world, server, streamId }, event }) => {
      const { bits, duration, isSteady } = narrow(event, "VIDTRF_DATREC");
      world.observe({ kind: "blockSent", streamId, bits, duration });
      server.send(world, { type: "CLT_DATREC", streamId, bits, duration, isSteady });
    },
    noteSent: assign({ sentAt: ({ context }) => context.world.now() }),
    reportUnanswered: ({ context: { world, clientId, streamId, orders, sentAt } }) => {
      for (const [index, { order, orderedAt }] of [...orders].entries()) {
        const film =
          order.type === "CLT_CMDPLA" ? order.name : order.type === "CLT_CMDREC" ? order.film.name : undefined;
        world.observe({
          kind: "unanswered",
          clientId,
          streamId,
          order: order.type,
          film,
          orderedAt,
          sentAt: index === 0 ? sentAt : undefined,
        });
      }
    },
    loseBlock: ({ context, event }) => {
      const { streamId, bits, lostBits = bits } = narrow(event, "MS_DATPLA");
      context.world.observe({ kind: "blockLost", streamId, mode: "play", bits: lostBits });
    },
    passEndOfFilm: ({ context: { world, addresses, streamId, playLine } }) =>
      world.send(addresses.video, { type: "TRFVID_ENDPLA", streamId, line: playLine }),
    reportAbort: ({ context: { world, streamId }, event }) =>
      world.observe({ kind: "serviceAborted", streamId, reason: reasonIn(event) }),
    stopCamera: ({ context: { world, addresses, streamId } }) =>
      world.send(addresses.video, { type: "TRFVID_ABORT", streamId }),
    orderEnd: ({ context: { world, streamId, orders } }) =>
      orders.push({ order: { type: "CLT_CMDEND", streamId }, line: -1, orderedAt: world.now(), ifAborted: true }),
    noteScriptEnd: assign({ scriptEnded: true }),
    forgetScriptEnd: assign({ scriptEnded: false }),
    reportScriptEnd: ({ context: { world, clientId } }) => world.observe({ kind: "scriptEnded", clientId }),
  },
});
