import { expect, test } from "vitest";
import { raidLevels } from "../../../../machines/storage/volume/levels.ts";

const UNIT = 1000;

function plan(level, disks, [offset, length], write = false, lost: number[] = [], turn = 0) {
  const stages = raidLevels[level]
    .over({ disks, stripeBits: UNIT, groups: 2 })
    .plan({ offset, length, write }, { lost: new Set(lost), turn });
  return stages?.flat().map(({ drive, offset, length, write }) => `${write ? "w" : "r"}${drive}:${offset}+${length}`);
}

const homeOf = (level, disks, unit) =>
  plan(level, disks, [unit * UNIT, UNIT])[0].replace(/r(\d+):(\d+).*/, (_, drive, at) => `${drive}.${at / UNIT}`);

test.each([
  [0, 3, "0.0 1.0 2.0 0.1 1.1 2.1"],
  [1, 2, "0.0 0.1 0.2"],
  [10, 4, "0.0 2.0 0.1 2.1"],
  [5, 4, "0.0 1.0 2.0 3.1 0.1 1.1 2.2 3.2 0.2 1.3 2.3 3.3 0.4"],
  [50, 6, "0.0 1.0 3.0 4.0 2.1 0.1 5.1 3.1"],
  [6, 4, "1.0 2.0 0.1 1.1 3.2 0.2 2.3 3.3 1.4"],
])("RAID %i on %i drives puts its units at drive.row %s", (level, disks, homes) => {
  expect(homes.split(" ").map((_, unit) => homeOf(level, disks, unit))).toEqual(homes.split(" "));
});

test("a small write takes 4 accesses on RAID 5 and 6 on RAID 6, the reads first", () => {
  expect(plan(5, 4, [1100, 50], true)).toEqual(["r1:100+50", "r3:100+50", "w1:100+50", "w3:100+50"]);
  expect(plan(6, 8, [100, 50], true)).toEqual([
    "r1:100+50",
    "r7:100+50",
    "r0:100+50",
    "w0:100+50",
    "w1:100+50",
    "w7:100+50",
  ]);
});

test("whole stripes are written without a read", () => {
  expect(plan(5, 3, [2000, 4000], true)).toEqual(["w0:1000+2000", "w1:1000+2000", "w2:1000+2000"]);
});

test("mirrors are all written, and read in turn", () => {
  expect(plan(10, 4, [1000, 10], true)).toEqual(["w2:0+10", "w3:0+10"]);
  expect([0, 1].flatMap((turn) => plan(1, 2, [5, 10], false, [], turn))).toEqual(["r0:5+10", "r1:5+10"]);
});

test("a lost unit is read from as many others as there are data drives", () => {
  expect(plan(5, 4, [1100, 50], false, [1])).toEqual(["r0:100+50", "r2:100+50", "r3:100+50"]);
  expect(plan(6, 8, [100, 50], false, [1])).toHaveLength(6);
  expect(plan(5, 4, [1100, 50], true, [1])).toEqual(["r0:100+50", "r2:100+50", "w3:100+50"]);
});

test.each([
  [0, 3, [0], [1]],
  [10, 4, [0, 1], [0, 2]],
  [5, 4, [0, 1], [0]],
  [6, 4, [1, 2, 3], [1, 2]],
  [50, 6, [0, 1], [0, 3]],
  [60, 8, [0, 1, 2], [1, 2, 4, 5]],
])(
  "on RAID %i with %i drives the first unit is gone without %j but not without %j",
  (level, disks, fatal, bearable) => {
    expect(plan(level, disks, [0, 10], false, fatal)).toBeUndefined();
    expect(plan(level, disks, [0, 10], false, bearable)).toBeDefined();
  },
);

test("most of a stripe is written by reading the rest, and little of it by reading what changes", () => {
  const reads = (length) => plan(5, 8, [0, length], true).filter((access) => access.startsWith("r"));
  expect(reads(6000)).toEqual(["r6:0+1000"]);
  expect(reads(2000)).toEqual(["r0:0+1000", "r1:0+1000", "r7:0+1000"]);
});

test.each([
  [5, 3],
  [5, 7],
  [6, 4],
  [6, 9],
  [60, 8],
  [10, 6],
])("on RAID %i with %i drives, a long read spans just what its units do", (level, disks) => {
  for (const units of [7, 30, 61, 100]) {
    const ends = new Map();
    for (let unit = 3; unit < 3 + units; unit++) {
      const [drive, row] = homeOf(level, disks, unit).split(".").map(Number);
      ends.set(drive, [ends.get(drive)?.[0] ?? row, row + 1]);
    }
    const expected = [...ends].map(([drive, [first, end]]) => `r${drive}:${first * UNIT}+${(end - first) * UNIT}`);
    expect(plan(level, disks, [3 * UNIT, units * UNIT]).sort()).toEqual(expected.sort());
  }
});

test("mirrors share a long read", () => {
  const half = 2 ** 26;
  expect(plan(1, 2, [0, 2 * half])).toEqual([`r0:0+${half}`, `r1:${half}+${half}`]);
});
