import { expect, test } from "vitest";
import { leastNeedsOf } from "../../../../machines/client/playout/sizing.ts";
import { Film } from "../../../../machines/media/film.ts";
import { sizeAndSimulate } from "../../../../runtime/commands/buffer/simulate.ts";
import { atOnce } from "../../../../runtime/support/steps.ts";

const paper = { playingRate: 80_000, incomingRate: 74_320, seconds: 98, delay: 0.05, defaultLevel: 8000 };
const run = (changes) =>
  atOnce(
    sizeAndSimulate({
      ...paper,
      blockSeconds: 0.05,
      jitter: 0,
      loss: 0,
      bestEffort: false,
      adapts: false,
      seed: 0,
      ...changes,
    }),
  );

test("the formulas give the paper's figures, and a buffer of exactly that size never overflows", () => {
  const result = run({ normalSize: 8 * 67_651 });
  expect(result).toMatchObject({
    lowLevelBytes: 2000,
    bufferingLevelBytes: 70_580,
    normalSizeBytes: 67_651,
    simulated: { overflows: 0 },
  });
  expect(result.bufferingSeconds).toBeCloseTo(7.597, 3);
});

test("play stalls for what the buffering time falls short of 7.6 s", () => {
  for (const bufferingSeconds of [1, 5, 7]) {
    expect(Math.abs(run({ bufferingSeconds }).simulated.stallSeconds - (7.597 - bufferingSeconds))).toBeLessThan(0.2);
  }
  expect(run({ bufferingSeconds: 8 }).simulated).toMatchObject({
    underflows: 0,
    stallSeconds: 0,
    overflows: 0,
    feedbackMessages: 0,
  });
});

test("feedback falls as the normal size grows, with no overflow", () => {
  const runs = [1, 10, 100, 1000].map(
    (kB) => run({ incomingRate: 100_000, seconds: 60, normalSize: 8000 * kB }).simulated,
  );
  for (const [index, { feedbackMessages }] of runs.slice(1).entries())
    expect(feedbackMessages).toBeLessThan(runs[index].feedbackMessages);
  expect(runs.map(({ overflows }) => overflows)).toEqual([0, 0, 0, 0]);
});

test("best effort loses the stated share of blocks, and reliable transfer none", () => {
  const lossy = { incomingRate: 80_000, loss: 0.1, seconds: 50 };
  expect(Math.abs(run({ ...lossy, bestEffort: true }).simulated.lostBlocks - 100)).toBeLessThan(4 * Math.sqrt(90));
  expect(run(lossy).simulated.lostBlocks).toBe(0);
});

test("a film's least wait is set by its worst prefix, and its least buffer by its worst run", () => {
  // At 10 bits a block time, the first five blocks lack 72 − 40 bits, and the two large ones 65 − 10.
  expect(leastNeedsOf(new Film("f", 1e9, [5, 1, 1, 30, 35, 1]), 10)).toEqual({ startupSeconds: 3.2, bufferBits: 55 });
});
