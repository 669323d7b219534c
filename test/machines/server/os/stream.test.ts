import { describe, expect, it } from "vitest";
import { DEVICE, ROUNDS, TAPE } from "../../../../machines/protocol/addresses.ts";
import type { Medium } from "../../../../machines/protocol/message.ts";
import type { FileUse } from "../../../../machines/protocol/operating-system.ts";
import type { Access } from "../../../../machines/protocol/storage.ts";
import { systemStream } from "../../../../machines/server/os/stream.ts";
import type { Sent } from "../../../../runtime/kernel/recording-world.ts";
import { accessOf, clip, s, server, start, typesOf, UNHANDLED } from "../../support.ts";

function openFor(use: FileUse) {
  const films = new Map(use === "record" ? [] : [["clip", clip]]);
  const file = start(systemStream, { server, films });
  return { ...file, films, opening: file.send({ type: "OS_FILOPN", film: clip, use }) };
}

const accessIn = ([sent]: Sent[]) => (sent as Sent & { access: Access }).access;
const read = (firstBlock: number, offset: number, length: number, medium: Medium = "disk") =>
  ({ type: "OS_GETDAT", medium, firstBlock, blocks: 2, offset, length, deadline: s(2) }) as const;
const write = (first: number, second: number) =>
  ({
    type: "OS_PUTDAT",
    medium: "disk",
    firstBlock: 0,
    sizes: [first, second],
    bits: first + second,
    deadline: 0,
  }) as const;

describe("the operating system's child", () => {
  it("looks films up by name", () => {
    const { send } = start(systemStream, { server, films: new Map([["clip", clip]]) });
    expect(send({ type: "OS_GETINF", name: "clip" })).toMatchObject([{ type: "OSRET_GETINF", film: clip }]);
    expect(send({ type: "OS_GETINF", name: "other" })).toMatchObject([{ film: undefined }]);
  });

  it.each([
    ["play", ["OSRET_FILOPN"]],
    ["record", ["OSDSK_FILCRT", "OSRET_FILOPN"]],
    ["copyToDisk", ["OSDSK_FILCRT", "OSRET_FILOPN", "OSTAP_FILOPN"]],
    ["copyToTape", ["OSRET_FILOPN", "OSTAP_FILOPN"]],
  ] as const)("opens a file for %s with %j", (use, types) => {
    expect(typesOf(openFor(use).opening)).toEqual(types);
  });

  it("answers reads in the order asked, whichever the disk serves first", () => {
    const { send } = openFor("play");
    const [first, second] = [accessIn(send(read(0, 0, 30))), accessIn(send(read(2, 30, 70)))];
    expect(send({ type: "DSKOS_ACCESS", access: second })).toEqual([]);
    expect(send({ type: "DSKOS_ACCESS", access: first })).toMatchObject([
      { type: "OSRET_GETDAT", to: DEVICE, sizes: [10, 20], bits: 30 },
      { type: "OSRET_GETDAT", to: DEVICE, sizes: [30, 40], bits: 70 },
    ]);
  });

  it("reads a later lap from the same place on disk", () => {
    expect(openFor("play").send(read(8, 210 + 30, 70))).toMatchObject([
      { type: "OSRND_ACCESS", to: ROUNDS, access: { file: "clip", offset: 30, length: 70, write: false } },
    ]);
  });

  it("appends writes, and stores a recording as it was really written", () => {
    const { send, films } = openFor("record");
    expect(accessIn(send(write(5, 6), write(7, 8)))).toMatchObject({ offset: 11, length: 15, write: true });
    expect(send({ type: "OS_PUTINF" })).toMatchObject([{ type: "OSDSK_FILTRM", length: 26 }, { type: "OSRET_PUTINF" }]);
    expect(films.get("clip")?.sizesOf(0, 4)).toEqual([5, 6, 7, 8]);
  });

  it("deletes a recording without a block", () => {
    const { send, films } = openFor("record");
    expect(send({ type: "OS_PUTINF" })).toMatchObject([{ type: "OSDSK_FILDEL" }, { film: undefined }]);
    expect(films.size).toBe(0);
  });

  it("never holds a copy's disk answer behind the tape, and releases the tape on closing", () => {
    const { send } = openFor("copyToDisk");
    expect(send(read(0, 0, 30, "tape"))).toMatchObject([{ type: "OSTAP_ACCESS", to: TAPE }]);
    expect(send({ type: "DSKOS_ACCESS", access: accessIn(send(write(5, 6))) })).toMatchObject([
      { type: "OSRET_PUTDAT", blocks: 2, length: 11 },
    ]);
    expect(typesOf(send({ type: "OS_FILCLS" }))).toEqual(["OSTAP_FILCLS", "OSRET_FILCLS"]);
  });

  it("fails on a write to a file opened for play, and on an access that it never asked for", () => {
    expect(() => openFor("play").send(write(1, 2))).toThrow(UNHANDLED);
    expect(() => openFor("play").send({ type: "DSKOS_ACCESS", access: accessOf() })).toThrow("nobody asked");
  });
});
