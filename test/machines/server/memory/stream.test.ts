import { describe, expect, it } from "vitest";
import { CLIENT_MANAGER, DEVICE } from "../../../../machines/protocol/addresses.ts";
import type { Mode } from "../../../../machines/protocol/message.ts";
import { memoryStream } from "../../../../machines/server/memory/stream.ts";
import { s, start, UNHANDLED } from "../../support.ts";

function fifoOf100(mode: Mode, ...blocks: number[]) {
  const fifo = start(memoryStream, {});
  fifo.send({ type: "CLTMEM_ALLFIF", fifoBits: 100, mode });
  for (const bits of blocks) fifo.send({ type: mode === "play" ? "DEVMEM_INSDAT" : "CLTMEM_INSDAT", bits });
  return fifo;
}

describe("a play FIFO", () => {
  it("gives its blocks in order, and reports each fill level", () => {
    const { send, seen } = fifoOf100("play", 30, 70);
    const block = { type: "MEMCLT_DATPLA", to: CLIENT_MANAGER, waited: 0 };
    expect(send({ type: "CLTMEM_POPDAT" })).toMatchObject([{ ...block, bits: 30 }]);
    expect(send({ type: "CLTMEM_POPDAT" })).toMatchObject([{ ...block, bits: 70 }]);
    expect(seen("fifo")).toMatchObject([30, 100, 70, 0].map((fillBits) => ({ fillBits, sizeBits: 100 })));
  });

  it("passes an awaited block on at once, with the time waited", () => {
    const { send, wait } = fifoOf100("play");
    wait(1);
    expect(send({ type: "CLTMEM_POPDAT" })).toEqual([]);
    wait(0.25);
    expect(send({ type: "DEVMEM_INSDAT", bits: 30 })).toMatchObject([{ bits: 30, waited: s(0.25) }]);
  });

  it("accounts for the bits that a reset discards", () => {
    const { send, seen } = fifoOf100("play", 30, 40);
    expect(send({ type: "CLTMEM_RESSTR" }, { type: "CLTMEM_GETSTA" })).toMatchObject([{ fillBits: 0 }]);
    expect(seen("discarded")).toMatchObject([{ bits: 70 }]);
  });

  it("fails on one bit too many", () => {
    expect(() => fifoOf100("play", 30, 71)).toThrow("overflow");
  });

  it("fails on a recorded block", () => {
    expect(() => fifoOf100("play").send({ type: "CLTMEM_INSDAT", bits: 1 })).toThrow(UNHANDLED);
  });
});

describe("a recording FIFO", () => {
  it("holds a block's memory until the block is on disk", () => {
    const { send } = fifoOf100("record", 30, 40);
    expect(send({ type: "DEVMEM_POPDAT" })).toMatchObject([{ type: "MEMDEV_DATREC", to: DEVICE, bits: 30 }]);
    expect(send({ type: "CLTMEM_GETSTA" })).toMatchObject([{ type: "MEMCLT_MEMSTA", fifoBits: 100, fillBits: 70 }]);
    expect(send({ type: "DEVMEM_RELDAT", length: 30 }, { type: "CLTMEM_GETSTA" })).toMatchObject([{ fillBits: 40 }]);
  });

  it("loses and counts a block that does not fit, and takes the next that does", () => {
    const { send, seen } = fifoOf100("record", 60, 41, 40);
    expect(send({ type: "CLTMEM_GETSTA" })).toMatchObject([{ fillBits: 100, storedBlocks: 2, lostBlocks: 1 }]);
    expect(seen("blockLost")).toMatchObject([{ bits: 41 }]);
  });
});
