import type { Connections } from "../../network/network.ts";
import { NETWORK_MANAGER, type ToNetworkManager } from "../../protocol/addresses.ts";
import { streamManager } from "../../protocol/stream-manager.ts";
import type { InWorld } from "../../protocol/world.ts";
import { networkStream } from "./stream.ts";

export const networkManager = streamManager<InWorld & { readonly network: Connections }, ToNetworkManager>({
  id: "networkManager",
  opens: { NWKNWK_CRTSTR: networkStream },
  answerStray({ world, network }, message) {
    if (!("clientId" in message)) throw new Error("only a client's order may name no stream");
    const { type, clientId, streamId } = message;
    if (type === "CLT_CONREQ") {
      world.send(NETWORK_MANAGER, { type: "NWKNWK_CRTSTR", streamId: world.newStreamId(), clientId });
    } else {
      const failure = { outcome: "error", reason: "the client is not connected" } as const;
      network.toClient(clientId).send(world, { type: "MS_CFMERR", streamId, ...failure });
    }
  },
});
