import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { leastNeedsOf } from "../../../../machines/client/playout/sizing.ts";
import { Film } from "../../../../machines/media/film.ts";
import { sizeAndSimulate } from "../../../../runtime/commands/buffer/simulate.ts";
import { buffer } from "../../../../runtime/index.ts";
import { atOnce } from "../../../../runtime/support/steps.ts";
import { scratchFolder } from "../../support/scratch.ts";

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

test("data that come faster than they play never run short", () => {
  expect(run({ incomingRate: 96_000 }).simulated).toMatchObject({ underflows: 0, overflows: 0 });
});

test("the least size that it prints plays through, and one block less does not", () => {
  const { least, highLevelBytes, totalSizeBytes } = run({});
  expect([highLevelBytes, totalSizeBytes]).toEqual([2000 + 67_651, 70_580]);
  expect(run({ normalSize: 8 * least.normalSizeBytes }).simulated).toMatchObject({ underflows: 0, overflows: 0 });
  expect(run({ normalSize: 8 * (least.normalSizeBytes - 500) }).simulated.underflows).toBeGreaterThan(0);
});

test("a sound file sets the playing rate and the duration, and the trace begins with the header exchange", async () => {
  const wave = Buffer.alloc(44 + 16_000);
  wave.write("RIFF\0\0\0\0WAVEfmt \x10\0\0\0\x01\0\x01\0", "latin1");
  for (const [at, value] of [
    [4, 16_036],
    [24, 8000],
    [28, 8000],
    [32, 0x8_0001],
    [40, 16_000],
  ])
    wave.writeUInt32LE(value, at);
  wave.write("data", 36);
  const folder = scratchFolder({ "a.wav": wave });
  const trace = join(folder, "trace.jsonl");
  const result = await buffer({ film: join(folder, "a.wav"), incomingRate: "7kB/s", trace });
  expect(Math.abs(result.bufferingLevelBytes - (1000 * 2 + 1000))).toBeLessThan(50);
  const types = readFileSync(trace, "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line).type);
  expect(types.filter((type) => !type.startsWith("LNK")).slice(0, 6)).toEqual([
    "READY",
    "REQUEST",
    "START",
    "HEADER",
    "OK",
    "DATA",
  ]);
});

test("as in the paper's figure 12, a larger buffer needs less feedback", async () => {
  const counts = (await buffer({ figure: 12, block: "50ms" })).rows.map((row) => row.feedbackMessages);
  expect(counts).toEqual(counts.toSorted((a, b) => b - a));
  expect([counts[0] > 0, counts.at(-1)]).toEqual([true, 0]);
});
