import { describe, expect, it } from "vitest";
import { OS } from "../../../../machines/protocol/addresses.ts";
import { tapeDrive } from "../../../../machines/storage/tape/drive.ts";
import { driveQueue } from "../../../../machines/storage/tape/drive-queue.ts";
import { libraryCopy } from "../../../../machines/storage/tape/library.ts";
import { tapePresets } from "../../../../machines/storage/tape/presets.ts";
import { ROBOT } from "../../../../machines/storage/tape/protocol.ts";
import { tapeRobot } from "../../../../machines/storage/tape/robot.ts";
import { Shelf } from "../../../../machines/storage/tape/shelf.ts";
import { accessOf, s, start, typesOf, UNHANDLED } from "../../support.ts";

describe("the shelf", () => {
  const films = Object.entries({ a: 60, b: 30, c: 20, long: 250 }).map(([name, bits]) => ({ name, bits }));

  it("fills cartridges in turn, and splits only a film that is larger than one", () => {
    const shelf = new Shelf(films, 100);
    const at = (file: string, offset = 0) => shelf.place(accessOf({ file, offset }));
    expect([at("a"), at("b"), at("c"), at("long"), at("long", 100), at("long", 249)]).toEqual([0, 0, 1, 2, 3, 4]);
  });

  it("appends what is written, and finds it again", () => {
    const shelf = new Shelf(films, 100);
    const places = (write: boolean) => [0, 40].map((offset) => shelf.place(accessOf({ offset, length: 40, write })));
    expect([places(true), places(false)]).toEqual([
      [4, 5],
      [4, 5],
    ]);
  });
});

describe("a copy in the library", () => {
  it("claims a drive for each cartridge of its film, and gives the last one back on closing", () => {
    const { send } = start(libraryCopy, { shelf: new Shelf([{ name: "clip", bits: 150 }], 100), pace: 5 });
    const read = (offset: number) => ({ type: "OSTAP_ACCESS", access: accessOf({ offset }) }) as const;
    expect(send(read(0))).toMatchObject([{ type: "TAPQUE_CLAIMD", cartridge: 0 }]);
    expect(send(read(100), { type: "DRVTAP_LOCATE", drive: "A" })).toMatchObject([{ to: "A", pace: 5 }]);
    expect(send({ type: "DRVTAP_ACCESS" })).toMatchObject([
      { type: "TAPOS_ACCESS", to: OS },
      { type: "TAPQUE_RELEAS" },
      { type: "TAPQUE_CLAIMD", cartridge: 1 },
    ]);
    send({ type: "DRVTAP_LOCATE", drive: "B" }, { type: "DRVTAP_ACCESS" });
    expect(send(read(120))).toMatchObject([{ to: "B" }]);
    expect(typesOf(send({ type: "DRVTAP_ACCESS" }, { type: "OSTAP_FILCLS" }))).toEqual(["TAPQUE_RELEAS"]);
  });
});

describe("the queue for drives", () => {
  const claim = (streamId: number, cartridge: number) => ({ type: "TAPQUE_CLAIMD", streamId, cartridge }) as const;
  const release = (streamId: number) => ({ type: "TAPQUE_RELEAS", streamId }) as const;

  it("lets a copy pass one whose cartridge is in use", () => {
    const { send, snapshot } = start(driveQueue, { drives: ["A", "B"] });
    expect(send(claim(1, 0), claim(2, 0))).toEqual([]);
    expect(snapshot().value).toBe("copiesWaiting");
    expect(send(claim(3, 1))).toMatchObject([{ to: "B", streamId: 3 }]);
    expect(send(release(1))).toMatchObject([{ type: "QUEDRV_RELEAS" }, { to: "A", streamId: 2 }]);
  });

  it("gives a cartridge to no other drive until it is back on the shelf", () => {
    const { send } = start(driveQueue, { drives: ["A", "B"] });
    expect(send(claim(1, 0), claim(2, 1), release(1), release(2), claim(3, 2))).toMatchObject([{ to: "A" }]);
    expect(send(claim(4, 0))).toEqual([]);
    expect(send({ type: "DRVQUE_SHELVE", streamId: 3 })).toMatchObject([{ to: "B", streamId: 4 }]);
  });
});

describe("the robot", () => {
  it("serves one drive at a time", () => {
    const { send, wait, seen } = start(tapeRobot, { exchange: s(26) });
    send({ type: "DRVROB_EXCHNG", drive: "A" }, { type: "DRVROB_EXCHNG", drive: "B" });
    expect(wait(99)).toMatchObject([
      { to: "A", at: s(26) },
      { to: "B", at: s(52) },
    ]);
    expect(seen("work")).toMatchObject([0, 0].map((arrivedAt) => ({ arrivedAt, busy: s(26) })));
  });
});

describe("a tape drive", () => {
  const mount = (cartridge: number) => ({ type: "QUEDRV_MOUNTC", cartridge, requestedAt: 0 }) as const;

  function located() {
    const drive = start(tapeDrive, { address: "A", figures: tapePresets["dlt-8000"] });
    drive.send(mount(0), { type: "ROBDRV_EXCHNG" });
    expect(drive.wait(100)).toMatchObject([{ type: "DRVTAP_LOCATE", at: s(37 + 60) }]);
    return drive;
  }

  it.each([
    ["its pace", 6, 2],
    ["bits ÷ rate", 30, 5],
  ])("takes at least %s for an access", (_, megabytes, seconds) => {
    const { send, wait, seen } = located();
    send({ type: "TAPDRV_ACCESS", access: accessOf({ length: megabytes * 8e6 }), pace: s(2) });
    expect(wait(10)).toMatchObject([{ at: s(100 + seconds) }]);
    expect(seen("access")).toMatchObject([{ medium: "tape", bits: megabytes * 8e6, busy: s(seconds) }]);
  });

  it("only locates on the cartridge that it holds, and rewinds and unloads for another", () => {
    const { send, wait } = located();
    send({ type: "QUEDRV_RELEAS" }, mount(0));
    expect(wait(100)).toMatchObject([{ type: "DRVTAP_LOCATE", at: s(100 + 60) }]);
    send({ type: "QUEDRV_RELEAS" }, mount(1));
    expect(wait(100)).toMatchObject([{ to: ROBOT, at: s(200 + 60 + 17) }]);
  });

  it("fails if a second copy is given it", () => expect(() => located().send(mount(1))).toThrow(UNHANDLED));
});

it.each([
  [4.9, 62],
  [50, 124],
  [51, 186],
])("LTO rewinds after %d GB in %i s", (gigabytes, seconds) => {
  expect(tapePresets["lto-9"].rewindAfter(gigabytes * 8e9)).toBe(seconds * 1e9);
});
