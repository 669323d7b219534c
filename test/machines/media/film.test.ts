import { describe, expect, it } from "vitest";
import { peakOfRun, scaled, sizeOfRun } from "../../../machines/media/distribution.ts";
import { Film } from "../../../machines/media/film.ts";
import { randomStream } from "../../../runtime/kernel/random.ts";
import { clip, filmOf, s } from "../support.ts";

/** Blocks of 2 s: a quarter uniform between 2,000 and 4,000 bits, the rest between 6,000 and 8,000. */
const histogram = { cellBitRate: 1000, cells: [0, 0.25, 0, 0.75, 0] };
const drawn = Film.of(
  { name: "drawn", frameRate: 25, framesPerBlock: 50, sizes: { kind: "drawn", blocks: 4000, histogram } },
  randomStream(1, "film"),
);
const MEAN = 0.25 * 3000 + 0.75 * 7000;
const VARIANCE = 0.25 * 0.75 * 4000 ** 2 + 2000 ** 2 / 12;

const listed = (framesPerBlock: number, frameRate: number) =>
  Film.of({ name: "listed", frameRate, framesPerBlock, sizes: { kind: "listed", bits: [3, 1, 2] } }, () => Number.NaN);

describe("a film", () => {
  it("keeps listed sizes in order, in blocks that last frames ÷ frame rate", () => {
    expect(listed(14, 25).sizesOf(0, 3)).toEqual([3, 1, 2]);
    expect([listed(14, 25).blockDuration, listed(30, 25).blockDuration]).toEqual([s(0.56), s(1.2)]);
  });

  it("lets three blocks of a third of a second fill a second", () => {
    expect(listed(10, 30).blockDuration).toBe(333_333_334);
  });

  it("counts on into the next lap", () => {
    expect(clip.sizesOf(5, 3)).toEqual([60, 10, 20]);
    expect([clip.bitsBefore(6), clip.bitsBefore(14), clip.bitsOf(5, 8)]).toEqual([210, 450, 280]);
  });

  it("draws whole bits from its histogram's cells, in their shares", () => {
    const sizes = drawn.sizesOf(0, drawn.blocks);
    expect(new Set(sizes.map((bits) => Math.floor(bits / 2000)))).toEqual(new Set([1, 3]));
    expect(sizes.every(Number.isInteger)).toBe(true);
    expect(Math.abs(drawn.bits / drawn.blocks - MEAN)).toBeLessThan(4 * Math.sqrt(VARIANCE / drawn.blocks));
  });
});

describe("the size of a run of blocks", () => {
  const real = filmOf("real", 1, [10, 20, 10, 40]);

  it("is, for real sizes, the sum of consecutive blocks at every offset", () => {
    const { distribution, count } = sizeOfRun(real, 2);
    expect([count, [...distribution.sizes], [...distribution.shares]]).toEqual([1, [30, 50], [0.5, 0.5]]);
    expect(distribution).toMatchObject({ least: 30, peak: 50, mean: 40, variance: 100 });
    expect(peakOfRun(real, 3)).toBe(40 + 10 + 20);
  });

  it("is, for a histogram, so many independent blocks, with exact moments", () => {
    const { distribution, count } = sizeOfRun(drawn, 3);
    expect([count, distribution.peak, peakOfRun(drawn, 3)]).toEqual([3, 8000, 3 * 8000]);
    expect(distribution.mean).toBeCloseTo(MEAN);
    expect(distribution.variance).toBeCloseTo(VARIANCE);
  });

  it("rounds a histogram's sizes up, by under a thousandth", () => {
    const { sizes, shares } = sizeOfRun(drawn, 1).distribution;
    const roundedMean = sizes.reduce((sum, size, cell) => sum + size * (shares[cell] as number), 0);
    expect(roundedMean).toBeGreaterThanOrEqual(MEAN);
    expect(roundedMean).toBeLessThan(MEAN * 1.001);
  });

  it("scales sizes by a factor, and the variance by its square", () => {
    const tripled = scaled(sizeOfRun(real, 2).distribution, 3);
    expect(tripled).toMatchObject({ sizes: Float64Array.of(90, 150), least: 90, peak: 150, mean: 120, variance: 900 });
  });
});
