import { setup } from "xstate";
import { failOnAnyOther, ignore, narrow } from "../../core/chart.ts";
import type { Nanos } from "../../core/units.ts";
import type { Channel } from "../../network/channel.ts";
import type { Connections } from "../../network/network.ts";
import { CLIENT_MANAGER, type ToNetworkManager } from "../../protocol/addresses.ts";
import type { ServerToClient } from "../../protocol/client-server.ts";
import { TIMED_OUT } from "../../protocol/client-server.ts";
import type { Wake } from "../../protocol/message.ts";
import type { NetworkToClientManager } from "../../protocol/network-client.ts";
import { signal, streamAlarm } from "../../protocol/signal.ts";
import type { Alarm, OnStream } from "../../protocol/world.ts";

interface Input extends OnStream {
  readonly network: Connections;
  readonly clientId: number;
}

interface Context extends OnStream {
  readonly client: Channel<ServerToClient>;
  readonly timeout: Nanos;
  readonly alarm: Alarm;
}

const INWARD = {
  CLT_CMDPLA: "NWKCLT_CMDPLA",
  CLT_CMDREC: "NWKCLT_CMDREC",
  CLT_CMDFWD: "NWKCLT_CMDFWD",
  CLT_CMDREW: "NWKCLT_CMDREW",
  CLT_CMDSTP: "NWKCLT_CMDSTP",
  CLT_CMDEND: "NWKCLT_CMDEND",
  CLT_ENDREC: "NWKCLT_ENDREC",
  CLT_BUFFUL: "NWKCLT_BUFFUL",
  CLT_RESTART: "NWKCLT_RESTART",
} as const;

const OUTWARD = {
  CLTNWK_CFMOK: "MS_CFMOK",
  CLTNWK_CFMERR: "MS_CFMERR",
  CLTNWK_ENDPLA: "MS_ENDPLA",
  CLTNWK_BUFOK: "MS_BUFOK",
  CLTNWK_ABORT: "MS_ABORT",
  CLTNWK_DLTSTR: "MS_DSCACK",
} as const;

const toClient = ({ world, client }: Context, message: ServerToClient) => client.send(world, message);

const passOrder = { target: "awaitingAnswer", actions: ["passInward", "noteLife"] } as const;
const passAnswer = { target: "connected", actions: "passOutward" } as const;
const passNews = { actions: ["passInward", "noteLife"] } as const;
const passLastAnswer = { target: "deleting", actions: ["passOutward", "deleteStream"] } as const;

/** One connection: it joins a client's address to a STREAM_ID, and renames what passes between them. */
export const networkStream = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToNetworkManager | Wake },
  guards: { isFromClient: ({ event }) => event.type.startsWith("CLT_") },
  actions: {
    reportTimeout: ({ context: { world, streamId } }) =>
      world.observe({ kind: "streamFailed", streamId, reason: TIMED_OUT, timedOut: true }),
    createStream: signal(CLIENT_MANAGER, "NWKCLT_CRTSTR"),
    deleteStream: signal(CLIENT_MANAGER, "NWKCLT_DLTSTR"),
    acknowledge: ({ context }) => toClient(context, { type: "MS_CONACK", streamId: context.streamId }),
    refuseSecondConnection: ({ context, event: { streamId } }) =>
      toClient(context, { type: "MS_CFMERR", streamId, outcome: "error", reason: "the client is connected already" }),
    passInward: ({ context, event }) => {
      const type = INWARD[event.type as keyof typeof INWARD];
      context.world.send(CLIENT_MANAGER, { ...event, type } as NetworkToClientManager);
    },
    passOutward: ({ context, event }) =>
      toClient(context, { ...event, type: OUTWARD[event.type as keyof typeof OUTWARD] } as ServerToClient),
    // Blocks have actions of their own, since a spread that sees many kinds of message is slow.
    passRecordedBlock: ({ context: { world, streamId }, event }) => {
      const { bits } = narrow(event, "CLT_DATREC");
      world.observe({ kind: "blockRecorded", streamId, bits });
      world.send(CLIENT_MANAGER, { type: "NWKCLT_DATREC", streamId, bits });
    },
    passPlayedBlock: ({ context, event }) =>
      toClient(context, { ...narrow(event, "CLTNWK_DATPLA"), type: "MS_DATPLA" }),
    noteLife: ({ context: { world, alarm, timeout } }) => alarm.set(world.now() + timeout),
    clearAlarm: ({ context }) => context.alarm.clear(),
    sayTimedOut: ({ context }) => toClient(context, { type: "MS_TIMOUT", streamId: context.streamId }),
  },
}).createMachine({
  id: "networkStream",
  context: ({ input: { world, streamId, network, clientId } }) => ({
    world,
    streamId,
    client: network.toClient(clientId),
    timeout: network.timeout,
    alarm: streamAlarm({ world, streamId }),
  }),
  entry: ["createStream", "acknowledge", "noteLife"],
  initial: "connected",
  states: {
    connected: {
      on: {
        CLT_CMDPLA: passOrder,
        CLT_CMDREC: passOrder,
        CLT_CMDFWD: passOrder,
        CLT_CMDREW: passOrder,
        CLT_CMDSTP: passOrder,
        CLT_CMDEND: passOrder,
        CLT_ENDREC: passOrder,
        CLT_CONREQ: { actions: "refuseSecondConnection" },
        CLT_DSCREQ: { target: "disconnecting", actions: "deleteStream" },
        WAKE: { target: "timedOut.deleting", actions: "deleteStream" },
      },
    },
    awaitingAnswer: { on: { CLTNWK_CFMOK: passAnswer, CLTNWK_CFMERR: passAnswer, WAKE: "timedOut" } },
    disconnecting: {
      description: "The stream's last reads and writes are being served.",
      on: {
        CLTNWK_DLTSTR: { target: "closed", actions: "passOutward" },
        WAKE: ignore,
        CLT_BUFFUL: ignore,
        CLT_RESTART: ignore,
      },
    },
    timedOut: {
      description: "The client has been silent for too long. Whatever it still says comes too late.",
      entry: "reportTimeout",
      initial: "finishingOrder",
      states: {
        finishingOrder: { on: { CLTNWK_CFMOK: passLastAnswer, CLTNWK_CFMERR: passLastAnswer } },
        deleting: { on: { CLTNWK_DLTSTR: { target: "#networkStream.closed", actions: "sayTimedOut" } } },
      },
      on: { "*": { guard: "isFromClient" } },
    },
    closed: { type: "final", entry: "clearAlarm" },
  },
  on: {
    CLT_DATREC: { actions: ["passRecordedBlock", "noteLife"] },
    CLT_BUFFUL: passNews,
    CLT_RESTART: passNews,
    CLT_ALIVE: { actions: "noteLife" },
    CLTNWK_DATPLA: { actions: "passPlayedBlock" },
    CLTNWK_ENDPLA: { actions: "passOutward" },
    CLTNWK_BUFOK: { actions: "passOutward" },
    CLTNWK_ABORT: { actions: "passOutward" },
    ...failOnAnyOther,
  },
});
