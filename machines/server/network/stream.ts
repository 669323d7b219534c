import { setup } from "xstate";
import { failOnAnyOther, signal } from "../../chart.ts";
import type { NetworkSettings } from "../../network/parameters.ts";
import { CLIENT_MANAGER, clientAddresses, type ToNetworkManager } from "../../protocol/addresses.ts";
import type { ServerToClient } from "../../protocol/client-server.ts";
import type { NetworkToClientManager } from "../../protocol/network-client.ts";
import type { OnStream } from "../../world.ts";

interface Input extends OnStream {
  readonly network: NetworkSettings;
  readonly clientId: number;
}

interface Context extends Input {
  readonly client: ReturnType<typeof clientAddresses>["transfer"];
}

const INWARD = {
  CLT_CMDPLA: "NWKCLT_CMDPLA",
  CLT_CMDREC: "NWKCLT_CMDREC",
  CLT_CMDFWD: "NWKCLT_CMDFWD",
  CLT_CMDREW: "NWKCLT_CMDREW",
  CLT_CMDSTP: "NWKCLT_CMDSTP",
  CLT_CMDEND: "NWKCLT_CMDEND",
  CLT_ENDREC: "NWKCLT_ENDREC",
  CLT_DATREC: "NWKCLT_DATREC",
} as const;

const OUTWARD = {
  CLTNWK_CFMOK: "MS_CFMOK",
  CLTNWK_CFMERR: "MS_CFMERR",
  CLTNWK_DATPLA: "MS_DATPLA",
  CLTNWK_ENDPLA: "MS_ENDPLA",
  CLTNWK_ABORT: "MS_ABORT",
  CLTNWK_DLTSTR: "MS_DSCACK",
} as const;

const toClient = ({ world, client, network }: Context, message: ServerToClient) =>
  world.send(client, message, network.delay);

const passOrder = { target: "awaitingAnswer", actions: "passInward" } as const;
const passAnswer = { target: "connected", actions: "passOutward" } as const;

/** One connection: it joins a client's address to a STREAM_ID, and renames what passes between them. */
export const networkStream = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToNetworkManager },
  actions: {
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
  },
}).createMachine({
  id: "networkStream",
  context: ({ input }) => ({ ...input, client: clientAddresses(input.clientId).transfer }),
  entry: ["createStream", "acknowledge"],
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
      },
    },
    awaitingAnswer: { on: { CLTNWK_CFMOK: passAnswer, CLTNWK_CFMERR: passAnswer } },
    disconnecting: {
      description: "The stream's last reads and writes are being served.",
      on: { CLTNWK_DLTSTR: { target: "closed", actions: "passOutward" } },
    },
    closed: { type: "final" },
  },
  on: {
    CLT_DATREC: { actions: "passInward" },
    CLTNWK_DATPLA: { actions: "passOutward" },
    CLTNWK_ENDPLA: { actions: "passOutward" },
    CLTNWK_ABORT: { actions: "passOutward" },
    ...failOnAnyOther,
  },
});
