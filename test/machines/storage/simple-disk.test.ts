import { describe, expect, it } from "vitest";
import { OS } from "../../../machines/protocol/addresses.ts";
import type { Access } from "../../../machines/protocol/storage.ts";
import { simpleSpecOf } from "../../../machines/storage/drive/simple.ts";
import { diskSchedulers } from "../../../machines/storage/schedulers.ts";
import { simpleDisk, simpleDiskBudget } from "../../../machines/storage/simple-disk.ts";
import { accessOf, s, settings, start, UNHANDLED } from "../support.ts";

const disk = { ...settings.disk, rate: 1000, seek: s(0.1), rotation: s(0.05), writeFactor: 1.5 };
const drive = () => start(simpleDisk, { disk, diskRound: s(1), scheduler: diskSchedulers.edf, quantum: s(1) });
const round = (...accesses: Partial<Access>[]) =>
  ({ type: "RNDDSK_ACCESS", index: 0, accesses: accesses.map(accessOf) }) as const;

describe("the simple disk", () => {
  it("takes one seek, a rotation per request and bits ÷ rate, with writes slower", () => {
    const { send, wait, seen } = drive();
    send(round({ length: 200 }, { length: 100, write: true }));
    expect(wait(1)).toMatchObject([
      { type: "DSKOS_ACCESS", to: OS, at: s(0.1 + 0.05 + 0.2) },
      { type: "DSKOS_ACCESS", to: OS, at: s(0.1 + 2 * 0.05 + 0.2 + 0.15) },
    ]);
    expect(seen("round")).toMatchObject([{ requests: 2, bits: 300, need: s(0.55), overloaded: false }]);
  });

  it("serves in the scheduler's order", () => {
    const { send, wait } = drive();
    send(round({ streamId: 1, deadline: 9 }, { streamId: 2, deadline: 3 }));
    expect(wait(1)).toMatchObject([{ streamId: 2 }, { streamId: 1 }]);
  });

  it("is overloaded by one bit more than the budget that admission knows", () => {
    const { send, seen } = drive();
    expect(simpleDiskBudget(disk, s(1)).bitsPerRound(2)).toBe(800);
    send(round({ length: 400 }, { length: 400 }), round({ length: 400 }, { length: 401 }));
    expect(seen("round")).toMatchObject([{ overloaded: false }, { overloaded: true }]);
  });

  it("serves what is left of an overloaded round late, and judges the next by its own requests", () => {
    const { send, wait, seen } = drive();
    send(round({ length: 1350 }));
    wait(1);
    send({ ...round({ length: 600 }), index: 1 });
    expect(wait(5)).toMatchObject([{ at: s(1.5) }, { at: s(1.5 + 0.75) }]);
    expect(seen("round")).toMatchObject([{ overloaded: true }, { overloaded: false }]);
  });

  it("counts the rounds that a long backlog fills as overloaded, also at the run's end", () => {
    const { send, wait, seen } = drive();
    wait(1);
    send(round({ length: 3350 }));
    wait(3);
    send({ type: "RUN_END" });
    // The 3.5 s of work fill rounds 0 to 2, and leave half of round 3.
    expect(seen("round").map(({ index, overloaded }) => [index, overloaded])).toEqual([
      [0, true],
      [1, true],
      [2, true],
    ]);
    expect(seen("workUnfinished")).toMatchObject([{ arrivedAt: s(1), busy: s(3) }]);
  });

  it("has the paper's 9 Mbit/s at a ResourceMax of 90", () => {
    expect(simpleSpecOf({ ...disk, rate: undefined, resourceMax: 90 }).rate).toBe(9e6);
  });

  it("fails on an alarm while idle", () => {
    expect(() => drive().send({ type: "WAKE" })).toThrow(UNHANDLED);
  });
});
