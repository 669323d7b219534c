import { describe, expect, it } from "vitest";
import { ADMISSION, NETWORK_MANAGER } from "../../../../machines/protocol/addresses.ts";
import { clientStream } from "../../../../machines/server/client/stream.ts";
import { clip, filmOf, REFUSAL, s, server, start, typesOf, UNHANDLED } from "../../support.ts";

const PLAY = { type: "NWKCLT_CMDPLA", name: "clip" } as const;
const RECORD = { type: "NWKCLT_CMDREC", film: clip } as const;
const STOP = { type: "NWKCLT_CMDSTP" } as const;
const FOUND = { type: "DIRCLT_FILINF", film: clip } as const;
const NOT_FOUND = { type: "DIRCLT_FILINF", film: undefined } as const;
const GRANT = { type: "ACCLT_ALLRES", fifoBits: 500, mode: "play" } as const;
const CONFIRMED = [{ type: "CLTNWK_CFMOK", to: NETWORK_MANAGER }];
const FORBIDDEN = { type: "CLTNWK_CFMERR", outcome: "error" };

const idle = () => start(clientStream, { server });
const fromFifo = (bits: number, waited = 0) => ({ type: "MEMCLT_DATPLA", bits, waited: s(waited) }) as const;

function playing({ bitsOnDisk = clip.bits, startBlock = 0 } = {}) {
  const stream = idle();
  stream.send({ ...PLAY, startBlock }, FOUND, GRANT, { type: "DIRCLT_FILOPN", bitsOnDisk });
  return stream;
}

function recording(blocks: number) {
  const stream = idle();
  stream.send(RECORD, NOT_FOUND, { ...GRANT, mode: "record" }, { type: "DIRCLT_FILOPN", bitsOnDisk: 0 });
  for (const bits of clip.sizesOf(0, blocks)) stream.send({ type: "NWKCLT_DATREC", bits });
  /** Waits a round, and answers the question for the FIFO's status. */
  function nextRound(lostBlocks = 0) {
    expect(stream.wait(1)).toMatchObject([{ type: "CLTMEM_GETSTA", at: stream.world.now() }]);
    const storedBlocks = blocks - lostBlocks;
    return stream.send({ type: "MEMCLT_MEMSTA", fifoBits: 500, fillBits: 0, storedBlocks, lostBlocks });
  }
  return { ...stream, nextRound };
}

describe("the client manager's child", () => {
  it("looks a film up, reserves, opens it, and only then confirms", () => {
    const { send, world } = idle();
    expect(typesOf(world.sent)).toEqual(["CLTDIR_CRTSTR", "CLTMEM_CRTSTR"]);
    expect(send(PLAY)).toMatchObject([{ type: "CLTDIR_GETINF", name: "clip" }]);
    expect(send(FOUND)).toMatchObject([{ type: "CLTAC_ALLRES", to: ADMISSION, film: clip, mode: "play" }]);
    expect(typesOf(send(GRANT))).toEqual(["CLTDIR_FILOPN"]);
    expect(send({ type: "DIRCLT_FILOPN", bitsOnDisk: clip.bits })).toMatchObject([
      ...CONFIRMED,
      { type: "CLTMEM_ALLFIF", fifoBits: 500, mode: "play" },
    ]);
  });

  it.each([
    ["an unknown film", [PLAY, NOT_FOUND], "CLTDIR_RESSTR", FORBIDDEN],
    ["a taken name", [RECORD, FOUND], "CLTDIR_RESSTR", FORBIDDEN],
    ["no bandwidth", [PLAY, FOUND, { type: "ACCLT_CFMERR", ...REFUSAL }], "CLTDIR_RESSTR", REFUSAL],
    ["no room", [PLAY, FOUND, GRANT, { type: "DIRCLT_CFMERR", ...REFUSAL }], "CLTAC_FRERES", REFUSAL],
  ] as const)("undoes its work and refuses on %s", (_, events, undo, answer) => {
    const { send, snapshot } = idle();
    expect(send(...events)).toMatchObject([{ type: undo }, { type: "CLTNWK_CFMERR", ...answer }]);
    expect(snapshot().value).toBe("idle");
  });

  it.each([
    ["jumping", { type: "NWKCLT_CMDFWD", distance: 1 }],
    ["another film", { ...PLAY, name: "other" }],
    ["another recording", { ...RECORD, film: filmOf("other", 1, [1]) }],
  ] as const)("forbids %s during a play or a recording, and goes on", (_, order) => {
    for (const { send, wait } of [playing(), recording(0)]) {
      expect(send(order)).toMatchObject([FORBIDDEN]);
      expect(wait(1)).not.toEqual([]);
    }
  });

  it.each([
    ["NWKCLT_CMDEND", ["CLTNWK_CFMOK"]],
    ["NWKCLT_DLTSTR", ["CLTDIR_DLTSTR", "CLTMEM_DLTSTR", "CLTNWK_DLTSTR"]],
  ] as const)("on %s frees the reservation only after the last request is served", (type, last) => {
    const { send, wait } = playing();
    wait(0.5);
    expect(typesOf([...send({ type }), ...wait(10)])).toEqual(["CLTDIR_CMDEND"]);
    expect(typesOf(send({ type: "DIRCLT_FILCLS" }))).toEqual(["CLTMEM_RESSTR", "CLTAC_FRERES", ...last]);
  });

  it("fails on recorded data outside a recording", () => {
    expect(() => playing().send({ type: "NWKCLT_DATREC", bits: 1 })).toThrow(UNHANDLED);
  });
});

describe("playing", () => {
  it("reads once a round, and sends the first block two disk rounds after the first read", () => {
    const { wait, send } = playing();
    expect(wait(2)).toMatchObject([
      { type: "CLTDIR_CMDPLA", at: 0, blocks: 2, length: 30, deadline: s(2) },
      { type: "CLTDIR_PLANXT", at: s(1), blocks: 2, length: 70, deadline: s(3) },
      { type: "CLTMEM_POPDAT", at: s(2) },
    ]);
    expect(send(fromFifo(10))).toMatchObject([{ type: "CLTNWK_DATPLA", block: 0, bits: 10, duration: s(0.5) }]);
  });

  it("announces the end when the last block has played out, later by any stall", () => {
    const { wait, send } = playing({ startBlock: 5 });
    wait(2.25);
    send(fromFifo(60, 0.25));
    expect(wait(10)).toMatchObject([{ type: "CLTNWK_ENDPLA", at: s(2.75) }]);
  });

  it("is silent while stopped, and resumes with no extra read", () => {
    const { wait, send } = playing();
    wait(0.25);
    expect([...send(STOP), ...wait(5)]).toMatchObject(CONFIRMED);
    expect(send(PLAY)).toMatchObject(CONFIRMED);
    expect(wait(1)).toMatchObject([{ type: "CLTDIR_PLANXT", at: s(6) }]);
  });

  it("sends a block that is due before it confirms a stop", () => {
    const { wait, send } = playing();
    wait(2);
    expect(send(STOP)).toEqual([]);
    expect(typesOf(send(fromFifo(10)))).toEqual(["CLTNWK_DATPLA", "CLTNWK_CFMOK"]);
  });

  it.each([
    ["NWKCLT_CMDFWD", 1.2, "CLTDIR_CMDFWD", 2],
    ["NWKCLT_CMDFWD", 1, "CLTDIR_CMDFWD", 2],
    ["NWKCLT_CMDREW", 1.2, "CLTDIR_CMDREW", 3],
    ["NWKCLT_CMDREW", 1, "CLTDIR_CMDREW", 2],
  ] as const)("%s by %f s goes from the viewer's place to the start of a block", (type, seconds, wind, blocks) => {
    const { wait, send } = playing({ startBlock: 3 });
    wait(1);
    expect(send(STOP, { type, distance: s(seconds) })).toMatchObject([{ type: wind, from: 3, blocks }]);
  });

  it("empties the FIFO after jumping, and starts afresh from the new block", () => {
    const { wait, send } = playing();
    const wound = send(STOP, { type: "NWKCLT_CMDFWD", distance: s(2) }, { type: "DIRCLT_POSITN", block: 4 });
    expect(typesOf(wound)).toEqual(["CLTMEM_RESSTR", "CLTMEM_ALLFIF", "CLTNWK_CFMOK"]);
    send(PLAY);
    expect(wait(2)).toMatchObject([{ type: "CLTDIR_CMDPLA", length: 110 }, { type: "CLTMEM_POPDAT" }]);
  });

  it("reads nothing until a whole round has come from tape, and reports the wait as staging", () => {
    const { wait, send } = playing({ bitsOnDisk: 0 });
    expect([...wait(3), ...send({ type: "DIRCLT_STAGED", bitsOnDisk: 29 }), ...wait(1)]).toEqual([]);
    send({ type: "DIRCLT_STAGED", bitsOnDisk: clip.bits });
    expect(wait(2)[0]).toMatchObject({ type: "CLTDIR_CMDPLA", at: s(4) });
    expect(send(fromFifo(10))).toMatchObject([{ staging: s(4) }]);
    wait(0.5);
    expect(send(fromFifo(20))).toMatchObject([{ staging: 0 }]);
  });
});

describe("recording", () => {
  it("puts each block in the FIFO at once", () => {
    expect(recording(0).send({ type: "NWKCLT_DATREC", bits: 9 })).toMatchObject([{ type: "CLTMEM_INSDAT", bits: 9 }]);
  });

  it("writes what the FIFO holds once a round, and nothing when it is empty", () => {
    const { nextRound } = recording(3);
    expect(nextRound()).toMatchObject([{ type: "CLTDIR_CMDREC", blocks: 2 }]);
    expect(nextRound()).toMatchObject([{ type: "CLTDIR_RECNEXT", blocks: 1 }]);
    expect(nextRound()).toEqual([]);
  });

  it("confirms a stop at once, and flushes no faster than it was priced", () => {
    const { send, nextRound, wait } = recording(5);
    expect(send(STOP)).toMatchObject(CONFIRMED);
    for (const blocks of [2, 2, 1]) expect(nextRound()).toMatchObject([{ type: "CLTDIR_DATREC", blocks }]);
    expect(wait(10)).toEqual([]);
    expect(send(RECORD)).toMatchObject(CONFIRMED);
    expect(nextRound()).toEqual([]);
  });

  it("closes the file after the last write, without waiting for a lost block", () => {
    const { send, nextRound } = recording(3);
    expect(send({ type: "NWKCLT_CMDEND" })).toEqual([]);
    expect(nextRound(1)).toMatchObject([{ type: "CLTDIR_DATREC", blocks: 2 }, { type: "CLTDIR_CMDEND" }]);
  });
});
