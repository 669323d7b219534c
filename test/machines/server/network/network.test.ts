import { describe, expect, it } from "vitest";
import { directConnections } from "../../../../machines/network/network.ts";
import { CLIENT_MANAGER, NETWORK_MANAGER } from "../../../../machines/protocol/addresses.ts";
import { NO_STREAM } from "../../../../machines/protocol/message.ts";
import { networkManager } from "../../../../machines/server/network/manager.ts";
import { networkStream } from "../../../../machines/server/network/stream.ts";
import { clip, REFUSAL, STREAM, s, start, UNHANDLED } from "../../support.ts";

const network = directConnections(s(0.02));
const clientId = 3;
const atClient = { to: "Client[3]", at: s(0.02) };
const connection = () => start(networkStream, { network, clientId });

describe("the network manager", () => {
  it("gives every connection a new STREAM_ID", () => {
    const manager = start(networkManager, { network });
    const connect = () => manager.send({ type: "CLT_CONREQ", streamId: NO_STREAM, clientId });
    const opening = { type: "NWKNWK_CRTSTR", to: NETWORK_MANAGER, clientId };
    expect([...connect(), ...connect()]).toMatchObject([101, 102].map((streamId) => ({ ...opening, streamId })));
  });

  it("refuses an order from a client that is not connected", () => {
    const sent = start(networkManager, { network }).send({ type: "CLT_CMDSTP", streamId: NO_STREAM, clientId });
    expect(sent).toMatchObject([{ type: "MS_CFMERR", outcome: "error", ...atClient }]);
  });
});

describe("a connection", () => {
  it("creates its stream and tells the client the STREAM_ID", () => {
    expect(connection().world.sent).toMatchObject([
      { type: "NWKCLT_CRTSTR", to: CLIENT_MANAGER, at: 0 },
      { type: "MS_CONACK", streamId: STREAM, ...atClient },
    ]);
  });

  it.each([
    [{ type: "CLT_CMDPLA", name: "clip" }, "NWKCLT_CMDPLA"],
    [{ type: "CLT_CMDREC", film: clip }, "NWKCLT_CMDREC"],
    [{ type: "CLT_CMDFWD", distance: 5 }, "NWKCLT_CMDFWD"],
    [{ type: "CLT_CMDREW", distance: 5 }, "NWKCLT_CMDREW"],
    [{ type: "CLT_CMDSTP" }, "NWKCLT_CMDSTP"],
    [{ type: "CLT_CMDEND" }, "NWKCLT_CMDEND"],
    [{ type: "CLT_ENDREC" }, "NWKCLT_ENDREC"],
  ] as const)("passes order %# inward as $1, and its answer outward", (order, type) => {
    const { send } = connection();
    expect(send({ ...order, clientId })).toMatchObject([{ ...order, type, to: CLIENT_MANAGER, at: 0 }]);
    expect(send({ type: "CLTNWK_CFMOK" })).toMatchObject([{ type: "MS_CFMOK", ...atClient }]);
  });

  it("passes data both ways while an order awaits its answer", () => {
    const { send } = connection();
    const block = { block: 4, bits: 50, duration: 1, staging: 0 };
    send({ type: "CLT_CMDSTP", clientId });
    expect(send({ type: "CLT_DATREC", bits: 9 })).toMatchObject([{ type: "NWKCLT_DATREC", bits: 9 }]);
    expect(send({ type: "CLTNWK_DATPLA", ...block })).toMatchObject([{ type: "MS_DATPLA", ...block, ...atClient }]);
    expect(send({ type: "CLTNWK_CFMERR", ...REFUSAL })).toMatchObject([{ type: "MS_CFMERR", ...REFUSAL }]);
  });

  it("refuses a second connection", () => {
    expect(connection().send({ type: "CLT_CONREQ", clientId })).toMatchObject([{ type: "MS_CFMERR" }]);
  });

  it("acknowledges a disconnection only once the stream is deleted", () => {
    const { send, snapshot } = connection();
    expect(send({ type: "CLT_DSCREQ", clientId })).toMatchObject([{ type: "NWKCLT_DLTSTR" }]);
    expect(send({ type: "CLTNWK_DLTSTR" })).toMatchObject([{ type: "MS_DSCACK", ...atClient }]);
    expect(snapshot().status).toBe("done");
  });

  it("fails on an answer that no order asked for", () => {
    expect(() => connection().send({ type: "CLTNWK_CFMOK" })).toThrow(UNHANDLED);
  });
});
