import { describe, expect, it } from "vitest";
import { linearBudget } from "../../../machines/capacity/linear-budget.ts";
import { costEstimator } from "../../../machines/capacity/stream-cost.ts";
import { clip, s, server, steadyFilm } from "../support.ts";

const disk = linearBudget(() => Infinity, 1000, 1.5);

describe("a stream's price", () => {
  it.each([
    { use: "play", block: 0.56, diskRound: 1, requests: 1, bits: 200 },
    { use: "play", block: 1.2, diskRound: 1, requests: 1, bits: 100 },
    { use: "play", block: 0.56, diskRound: 3, requests: 3, bits: 600 },
    { use: "record", block: 0.56, diskRound: 1, requests: 1, bits: 200 * 1.5 },
    { use: "copyToTape", block: 0.5, diskRound: 1, requests: 1, bits: 1000 },
    { use: "copyToDisk", block: 0.5, diskRound: 1, requests: 1, bits: 1000 * 1.5 },
  ] as const)("to $use 100 bits every $block s is $bits bits of a $diskRound s round", (row) => {
    const costOf = costEstimator({ ...server, diskRound: s(row.diskRound) }, disk);
    const { requests, demand } = costOf(steadyFilm("film", row.block, 50, 100), row.use);
    expect([requests, demand.count * demand.distribution.peak]).toEqual([row.requests, row.bits]);
  });

  it("has memory for the heaviest run of one stream round and two disk rounds", () => {
    const costOf = costEstimator({ ...server, diskRound: s(0.5) }, disk);
    expect(costOf(clip, "play").memoryBits).toBe(30 + 40 + 50 + 60);
  });

  it("is never more than the whole film for a copy", () => {
    const price = costEstimator(server, disk)(clip, "copyToTape");
    expect(price).toMatchObject({ demand: { count: 1, distribution: { peak: 210 } }, memoryBits: 210 });
  });
});
