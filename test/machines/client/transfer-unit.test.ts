import { describe, expect, it } from "vitest";
import { transferUnit } from "../../../machines/client/transfer-unit.ts";
import { directChannel } from "../../../machines/network/channel.ts";
import { clientAddresses, NETWORK_MANAGER } from "../../../machines/protocol/addresses.ts";
import type { Order } from "../../../machines/protocol/client-server.ts";
import { NO_STREAM } from "../../../machines/protocol/message.ts";
import { clip, REFUSAL, STREAM, s, start, typesOf, UNHANDLED } from "../support.ts";

const addresses = clientAddresses(3);
const atServer = { to: NETWORK_MANAGER, at: s(0.02) };
const ordering = (type: Order["type"], line = 0) => {
  const order = { type, streamId: NO_STREAM, name: "clip", film: clip } as Order;
  return { type: "VIDTRF_ORDER", order, line, orderedAt: 0 } as const;
};
const OK = { type: "MS_CFMOK" } as const;

const unit = () =>
  start(transferUnit, {
    clientId: 3,
    addresses,
    server: directChannel(NETWORK_MANAGER, s(0.02)),
    timeout: Infinity,
    buffer: { blocks: 0, watchedUntil: Infinity },
  });

function connected() {
  const transfer = unit();
  transfer.send(ordering("CLT_CONREQ"), { type: "MS_CONACK" });
  return transfer;
}

describe("the transfer unit", () => {
  it("has one order under way at a time, on the STREAM_ID in force when it leaves", () => {
    const { send } = unit();
    const connect = { type: "CLT_CONREQ", streamId: NO_STREAM, clientId: 3, ...atServer };
    expect(send(ordering("CLT_CONREQ"))).toMatchObject([connect]);
    expect([...send(ordering("CLT_DSCREQ")), ...send(ordering("CLT_CONREQ"))]).toEqual([]);
    expect(send({ type: "MS_CONACK" })).toMatchObject([{ type: "CLT_DSCREQ", streamId: STREAM }]);
    expect(send({ type: "MS_DSCACK" }).at(-1)).toMatchObject(connect);
  });

  it("counts one service from the first play to the end, however often it resumes", () => {
    const { send, world } = connected();
    const orders = ["CLT_CMDPLA", "CLT_CMDSTP", "CLT_CMDPLA", "CLT_CMDEND"] as const;
    const toPlayout = orders.flatMap((type) => typesOf(send(ordering(type), OK)));
    expect(toPlayout).toEqual(["START", "PAUSE", "START", "FLUSH"]);
    expect(world.observed.filter(({ kind }) => kind.startsWith("service"))).toMatchObject([
      { kind: "service", film: "clip", mode: "play", outcome: "served" },
      { kind: "serviceEnded", streamId: STREAM },
    ]);
  });

  it("passes blocks to the playout, and the film's end to the line that ordered it", () => {
    const { send } = connected();
    const block = { block: 0, bits: 10, duration: 1, staging: 0 };
    expect(send(ordering("CLT_CMDPLA", 4), OK, { type: "MS_DATPLA", ...block })).toMatchObject([
      { type: "DATA", to: addresses.playout, ...block },
    ]);
    expect(send({ type: "MS_ENDPLA" }, { type: "REVEND" }).at(-1)).toMatchObject({
      type: "TRFVID_ENDPLA",
      to: addresses.video,
      line: 4,
    });
  });

  it("tells a fresh recording from a resumed one, and sends its blocks", () => {
    const { send } = connected();
    expect(send(ordering("CLT_CMDREC"), OK)).toMatchObject([{ type: "TRFVID_CFMREC", fresh: true }]);
    expect(send({ type: "VIDTRF_DATREC", bits: 9 })).toMatchObject([{ type: "CLT_DATREC", bits: 9, ...atServer }]);
    expect(send(ordering("CLT_CMDSTP"), OK, ordering("CLT_CMDREC"), OK)).toMatchObject([{ fresh: false }]);
  });

  it("reports a refusal as a service's outcome, and a forbidden order as a failed one", () => {
    const { send, world } = connected();
    send(ordering("CLT_CMDPLA"), { type: "MS_CFMERR", ...REFUSAL });
    send(ordering("CLT_CMDFWD"), { type: "MS_CFMERR", outcome: "error", reason: "not now" });
    expect(world.observed).toMatchObject([
      { kind: "service", ...REFUSAL },
      { kind: "orderFailed", order: "CLT_CMDFWD", reason: "not now" },
    ]);
  });

  it("reports the script's end only when its last order is answered", () => {
    const { send, seen } = connected();
    send(ordering("CLT_DSCREQ"), { type: "VIDTRF_FINISH" });
    expect(seen("scriptEnded")).toEqual([]);
    send({ type: "MS_DSCACK" });
    expect(seen("scriptEnded")).toHaveLength(1);
  });

  it("reports the script's end once, though the footage runs out after it", () => {
    const { send, seen } = connected();
    send(ordering("CLT_CMDREC"), OK, { type: "VIDTRF_FINISH" }, ordering("CLT_ENDREC"), OK);
    expect(seen("scriptEnded")).toHaveLength(1);
  });

  it("fails on an answer that no order asked for", () => {
    expect(() => connected().send(OK)).toThrow(UNHANDLED);
  });
});
