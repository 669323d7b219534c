import { describe, expect, it } from "vitest";
import { CLIENT_MANAGER, DEVICE } from "../../../../machines/protocol/addresses.ts";
import type { Medium, Mode } from "../../../../machines/protocol/message.ts";
import { Catalogue, type FilmLocation } from "../../../../machines/server/directory/catalogue.ts";
import { directoryCopy } from "../../../../machines/server/directory/copy.ts";
import { directoryStream } from "../../../../machines/server/directory/stream.ts";
import { clip, filmOf, REFUSAL, STREAM, start, typesOf, UNHANDLED } from "../../support.ts";

const onDisk = { film: clip, onDisk: true, onTape: false };
const onTape = { film: clip, onDisk: false, onTape: true };
const filler = (archived: boolean) => ({ film: filmOf("old", 1, [clip.bits]), onDisk: true, onTape: archived });
/** A disk with room for just one of these films. */
const holding = (...films: FilmLocation[]) => new Catalogue(films, { diskBits: clip.bits, tapeBits: Infinity });

function opening(mode: Mode, catalogue: Catalogue, startBlock = 0) {
  const stream = start(directoryStream, { catalogue });
  stream.send({ type: "CLTDIR_GETINF", name: "clip" }, { type: "OSRET_GETINF", film: undefined });
  return { ...stream, catalogue, first: stream.send({ type: "CLTDIR_FILOPN", film: clip, mode, startBlock }) };
}

function opened(...given: Parameters<typeof opening>) {
  const stream = opening(...given);
  stream.send({ type: "OSRET_FILOPN" });
  return stream;
}

describe("a stream's directory child", () => {
  it("asks the operating system for a film's information", () => {
    const { send, world } = start(directoryStream, { catalogue: holding(onDisk) });
    expect(typesOf(world.sent)).toEqual(["OS_CRTSTR", "DIRDEV_CRTSTR"]);
    expect(send({ type: "CLTDIR_GETINF", name: "clip" })).toMatchObject([{ type: "OS_GETINF", name: "clip" }]);
    expect(send({ type: "OSRET_GETINF", film: clip })).toMatchObject([{ type: "DIRCLT_FILINF", film: clip }]);
  });

  it("turns a number of blocks into their place in the film", () => {
    const { send } = opened("play", holding(onDisk), 1);
    expect(send({ type: "CLTDIR_CMDPLA", blocks: 2, length: 50, deadline: 9 })).toMatchObject([
      { type: "DIRDEV_GETDAT", to: DEVICE, firstBlock: 1, blocks: 2, offset: 10, length: 50, deadline: 9 },
    ]);
    expect(send({ type: "CLTDIR_PLANXT", blocks: 2, length: 90, deadline: 9 })).toMatchObject([
      { firstBlock: 3, offset: 60 },
    ]);
  });

  it.each([
    ["CLTDIR_CMDFWD", 2, 5],
    ["CLTDIR_CMDFWD", 9, 6],
    ["CLTDIR_CMDREW", 2, 1],
    ["CLTDIR_CMDREW", 9, 0],
  ] as const)("on %s by %i from block 3 of 6 drains the device and lands on %i", (type, blocks, block) => {
    const { send } = opened("play", holding(onDisk));
    expect(typesOf(send({ type, from: 3, blocks }))).toEqual(["DIRDEV_RESSTR"]);
    expect(send({ type: "DEVDIR_RESSTR" })).toMatchObject([{ type: "DIRCLT_POSITN", block }]);
  });

  it("keeps its film from eviction until the last read is served", () => {
    const { send, catalogue } = opened("play", holding(onDisk));
    send({ type: "CLTDIR_CMDEND" });
    expect(catalogue.victimsFor(1)).toBeUndefined();
    expect(typesOf(send({ type: "DEVDIR_RESSTR" }))).toEqual(["OS_FILCLS"]);
    expect(catalogue.victimsFor(1)).toHaveLength(1);
    expect(typesOf(send({ type: "OSRET_FILCLS" }))).toEqual(["DIRCLT_FILCLS"]);
  });

  it("starts one copy, with a STREAM_ID of its own, for all who want a film on tape", () => {
    const { first, catalogue, send } = opening("play", holding(onTape));
    expect(first).toMatchObject([{ type: "DIRDIR_CRTCPY", streamId: 101, film: clip }]);
    expect(opening("play", catalogue).first).toEqual([]);
    expect(send({ type: "DIRDIR_CFMOK" }, { type: "OSRET_FILOPN" })).toMatchObject([
      { type: "DIRCLT_FILOPN", bitsOnDisk: 0 },
    ]);
  });

  it("passes on the refusal of its copy, and lets go of the film", () => {
    const { send, catalogue } = opening("play", holding(onTape));
    expect(send({ type: "DIRDIR_CFMERR", ...REFUSAL })).toMatchObject([{ type: "DIRCLT_CFMERR", ...REFUSAL }]);
    expect(catalogue.entry("clip").users.size).toBe(0);
  });

  it("writes a recording's blocks in order, and gives back the room that it did not use", () => {
    const { send, catalogue } = opened("record", holding());
    const write = { blocks: 2, deadline: 9 };
    expect(send({ type: "CLTDIR_CMDREC", ...write }, { type: "CLTDIR_RECNEXT", ...write })).toMatchObject([
      { type: "DIRDEV_PUTDAT", firstBlock: 2, ...write },
    ]);
    expect(typesOf(send({ type: "CLTDIR_CMDEND" }, { type: "DEVDIR_RESSTR" }))).toEqual(["OS_PUTINF"]);
    send({ type: "OSRET_PUTINF", film: filmOf("clip", 0.5, [10, 20, 30, 40]) });
    expect(catalogue.entry("clip")).toMatchObject({ onDisk: true, allocatedBits: 100 });
  });

  it("refuses a name that is being recorded", () => {
    const { catalogue } = opening("record", holding());
    expect(opening("record", catalogue).first).toMatchObject([{ type: "DIRCLT_CFMERR", outcome: "error" }]);
  });

  it("archives a film that the tape lacks before evicting it", () => {
    const { first, catalogue, send, seen } = opening("record", holding(filler(false)));
    expect(first).toMatchObject([{ type: "DIRDIR_CRTCPY", film: { name: "old" } }]);
    expect(catalogue.entry("old")).toMatchObject({ onDisk: true, copy: { to: "tape", waiting: [STREAM] } });
    Object.assign(catalogue.entry("old"), { onTape: true, copy: undefined });
    expect(send({ type: "DIRDIR_CFMOK" })).toMatchObject([{ type: "OS_FILDEL", name: "old" }, { type: "OS_FILOPN" }]);
    expect(seen("evicted")).toMatchObject([{ film: "old" }]);
  });

  it("rejects a recording when every film on a full disk is in use, and frees the name", () => {
    const catalogue = holding(filler(true));
    catalogue.entry("old").users.add(1);
    expect(opening("record", catalogue).first).toMatchObject([{ type: "DIRCLT_CFMERR", outcome: "rejected" }]);
    expect(catalogue.has("clip")).toBe(false);
  });

  it("fails on a read before the file is open", () => {
    const { send } = opening("play", holding(onDisk));
    expect(() => send({ type: "CLTDIR_CMDPLA", blocks: 1, length: 10, deadline: 0 })).toThrow(UNHANDLED);
  });
});

describe("a copy's directory child", () => {
  /** A copy of the clip, for which streams 1 and 2 wait. */
  function copyTo(to: Medium, catalogue: Catalogue) {
    const entry = catalogue.entry("clip");
    entry.copy = { to, started: false, waiting: [1, 2] };
    return { ...start(directoryCopy, { catalogue, film: clip, to }), entry };
  }
  const toWaiting = (type: string) => [1, 2].map((streamId) => ({ type, streamId }));

  it("is admitted, makes room, and lets the waiting streams play as it starts", () => {
    const { world, send } = copyTo("disk", holding(filler(true), onTape));
    expect(typesOf(world.sent)).toEqual(["OS_CRTSTR", "DIRAC_ALLRES"]);
    expect(send({ type: "ACDIR_ALLRES" })).toMatchObject([{ type: "OS_FILDEL", name: "old" }, { use: "copyToDisk" }]);
    expect(send({ type: "OSRET_FILOPN" })).toMatchObject([{ type: "DIRDEV_ARCDSC" }, ...toWaiting("DIRDIR_CFMOK")]);
  });

  it("tells the film's viewers how far it has come, and frees its reservation at the end", () => {
    const { send, entry, snapshot } = copyTo("disk", holding(onTape));
    entry.users.add(2);
    send({ type: "ACDIR_ALLRES" }, { type: "OSRET_FILOPN" });
    expect(send({ type: "DEVDIR_CPYPRG", blocksCopied: 3 })).toMatchObject([
      { type: "DIRCLT_STAGED", to: CLIENT_MANAGER, streamId: 2, bitsOnDisk: 60 },
    ]);
    expect(typesOf(send({ type: "DEVDIR_CPYEND" }, { type: "OSRET_FILCLS" }))).toEqual(["DIRAC_FRERES", "OS_DLTSTR"]);
    expect(entry).toMatchObject({ onDisk: true, copy: undefined });
    expect(snapshot().status).toBe("done");
  });

  it("confirms an archiving only when it has finished", () => {
    const { send, entry } = copyTo("tape", holding(onDisk));
    expect(typesOf(send({ type: "ACDIR_ALLRES" }, { type: "OSRET_FILOPN" }))).toEqual(["DIRDEV_DSCARC"]);
    expect(send({ type: "DEVDIR_CPYEND" }, { type: "OSRET_FILCLS" })).toMatchObject([
      { type: "DIRAC_FRERES" },
      ...toWaiting("DIRDIR_CFMOK"),
      { type: "OS_DLTSTR" },
    ]);
    expect(entry.onTape).toBe(true);
  });

  it("tells all who wait of a refusal, and leaves the way open for another copy", () => {
    const { send, entry } = copyTo("disk", holding(onTape));
    expect(send({ type: "ACDIR_CFMERR", ...REFUSAL })).toMatchObject([
      ...toWaiting("DIRDIR_CFMERR"),
      { type: "OS_DLTSTR" },
    ]);
    expect(entry.copy).toBeUndefined();
  });

  it("frees its reservation when the archiving that would make room is refused", () => {
    const { send } = copyTo("disk", holding(filler(false), onTape));
    expect(typesOf(send({ type: "ACDIR_ALLRES" }))).toEqual(["DIRDIR_CRTCPY"]);
    expect(typesOf(send({ type: "DIRDIR_CFMERR", ...REFUSAL }))).toContain("DIRAC_FRERES");
  });

  it("fails on an end before it has started", () => {
    expect(() => copyTo("disk", holding(onTape)).send({ type: "DEVDIR_CPYEND" })).toThrow(UNHANDLED);
  });
});
