import { describe, expect, it } from "vitest";
import { DIRECTORY, MEMORY, OS } from "../../../../machines/protocol/addresses.ts";
import { deviceCopy } from "../../../../machines/server/device/copy.ts";
import { deviceStream } from "../../../../machines/server/device/stream.ts";
import { clip, s, server, start, steadyFilm, typesOf, UNHANDLED } from "../../support.ts";

const span = { firstBlock: 2, blocks: 2, offset: 30, length: 70, deadline: s(2) };
const read = { type: "DIRDEV_GETDAT", ...span } as const;
const data = { type: "OSRET_GETDAT", medium: "disk", firstBlock: 2, sizes: [30, 40], bits: 70 } as const;

describe("a stream's device child", () => {
  it("reads a round in one request, and fills the FIFO block by block", () => {
    const { send } = start(deviceStream, {});
    expect(send(read)).toMatchObject([{ type: "OS_GETDAT", to: OS, medium: "disk", ...span }]);
    expect(send(data)).toMatchObject([30, 40].map((bits) => ({ type: "DEVMEM_INSDAT", to: MEMORY, bits })));
  });

  it("gathers a round from the FIFO into one write, and releases the memory after it", () => {
    const { send } = start(deviceStream, {});
    const fetches = send({ type: "DIRDEV_PUTDAT", firstBlock: 4, blocks: 2, deadline: s(2) });
    expect(typesOf(fetches)).toEqual(["DEVMEM_POPDAT", "DEVMEM_POPDAT"]);
    expect(send({ type: "MEMDEV_DATREC", bits: 50 })).toEqual([]);
    expect(send({ type: "MEMDEV_DATREC", bits: 60 })).toMatchObject([
      { type: "OS_PUTDAT", firstBlock: 4, sizes: [50, 60], bits: 110, deadline: s(2) },
    ]);
    expect(send({ type: "OSRET_PUTDAT", medium: "disk", blocks: 2, length: 110 })).toMatchObject([
      { type: "DEVMEM_RELDAT", length: 110 },
    ]);
  });

  it("confirms a reset only after the last request is served", () => {
    const { send } = start(deviceStream, {});
    expect(send(read, read, { type: "DIRDEV_RESSTR" })).toEqual([]);
    expect(typesOf(send(data))).toEqual(["DEVMEM_INSDAT", "DEVMEM_INSDAT"]);
    expect(typesOf(send(data))).toEqual(["DEVMEM_INSDAT", "DEVMEM_INSDAT", "DEVDIR_RESSTR"]);
  });

  it("fails if it is deleted with a read under way", () => {
    expect(() => start(deviceStream, {}).send(read, { type: "DIRDEV_DLTSTR" })).toThrow(UNHANDLED);
  });
});

describe("a copy's device child", () => {
  const copyOf = (film = clip, type: "DIRDEV_ARCDSC" | "DIRDEV_DSCARC" = "DIRDEV_ARCDSC") =>
    start(deviceCopy, { server: { ...server, copySpeed: 2 }, film, type });
  const written = (blocks: number) => ({ type: "OSRET_PUTDAT", medium: "disk", blocks, length: 0 }) as const;

  it("reads CopySpeed seconds of film each second, up to the film's end", () => {
    const { wait, world } = copyOf();
    wait(10);
    expect(world.sent).toMatchObject([
      { type: "OS_GETDAT", at: 0, firstBlock: 0, blocks: 4, offset: 0, length: 100 },
      { type: "OS_GETDAT", at: s(1), firstBlock: 4, blocks: 2, offset: 100, length: 110 },
    ]);
  });

  it.each([
    ["DIRDEV_ARCDSC", "tape", "disk"],
    ["DIRDEV_DSCARC", "disk", "tape"],
  ] as const)("on %s reads from %s and writes to %s", (type, from, to) => {
    const { world, send } = copyOf(clip, type);
    expect(world.sent).toMatchObject([{ medium: from }]);
    expect(send({ ...data, medium: from })).toMatchObject([{ type: "OS_PUTDAT", medium: to, sizes: [30, 40] }]);
  });

  it("stops reading when its buffer is full, and reads one round for each that is written", () => {
    const { wait, send } = copyOf(steadyFilm("long", 0.5, 100, 10));
    wait(10);
    expect(wait(10)).toEqual([]);
    expect(typesOf(send(written(4)))).toEqual(["DEVDIR_CPYPRG", "OS_GETDAT"]);
    expect(wait(10)).toEqual([]);
  });

  it("reports progress, and ends with the last write", () => {
    const { wait, send, snapshot, world } = copyOf();
    wait(1);
    expect(send(written(4))).toMatchObject([{ type: "DEVDIR_CPYPRG", to: DIRECTORY, blocksCopied: 4 }]);
    expect(send(written(2))).toMatchObject([{ blocksCopied: 6 }, { type: "DEVDIR_CPYEND" }]);
    expect([snapshot().status, world.scheduler.pending]).toEqual(["done", 0]);
  });

  it("fails on a stream's read", () => {
    expect(() => copyOf().send(read)).toThrow(UNHANDLED);
  });
});
