import { expect, test } from "vitest";
import {
  AFTER_WARMUP,
  busyShare,
  each,
  highest,
  latest,
  timeAverage,
  total,
} from "../../../machines/protocol/statistic.ts";
import { simulate } from "../../../runtime/index.ts";
import { Accumulator } from "../../../runtime/simulation/accumulator.ts";
import { dimensionOf, quantitiesIn, resultFigures, scalarsOf, unitOf } from "../../../runtime/simulation/scalars.ts";

test("each way of recording gives what its name says, and leaves out the warm-up where it should", () => {
  const from = { reservations: ({ streams }) => streams };
  const accumulator = new Accumulator({
    sum: total("count", "", from),
    events: total("count", "", { reservations: each }, AFTER_WARMUP),
    level: { peak: highest("count", "", from), last: latest("count", "", from), mean: timeAverage("count", "", from) },
    busy: busyShare("share", "", from),
  });
  const [untouched, row] = [accumulator.newRow(), accumulator.newRow()];
  const { reservations } = accumulator.listeners(() => row);
  for (const [at, streams] of [
    [0, 4],
    [12, 8],
    [20, 2],
  ])
    reservations({ kind: "reservations", streams, memoryBits: 0 }, { at, source: "", warmup: 10 });
  const mean = expect.closeTo((4 * 2 + 8 * 8 + 2 * 10) / 20);
  expect(accumulator.totalsOf(row, 30 - 10)).toEqual({
    sum: 14,
    events: 2,
    level: { peak: 8, last: 2, mean },
    busy: (2 + 2) / 20,
  });
  expect(accumulator.totalsOf(untouched, 20).sum).toBe(0);
});

test("a name has one unit, and ends with that unit's word", () => {
  const endings = { s: /seconds$/i, b: /bits$/i, bps: /bitRate$/i };
  for (const [path, { unit }] of quantitiesIn(resultFigures)) {
    expect(unitOf(path), path).toBe(unit);
    expect(
      Object.keys(endings).find((one) => endings[one].test(path)),
      path,
    ).toBe(dimensionOf(unit));
  }
});

test.each(["broadcast-day", "shared-medium"])("every number in the result of %s is declared", async (fixture) => {
  const scalars = scalarsOf(await simulate(fixture, { set: { "sim-time-limit": "5s", "warmup-period": "0s" } }));
  expect(scalars.length).toBeGreaterThan(30);
  expect(scalars.filter(({ name }) => unitOf(name) === undefined)).toEqual([]);
});
