import { expect, test } from "vitest";
import { WorkSum } from "../../../machines/capacity/glitches/work-sum.ts";

const coin = { sizes: Float64Array.of(0, 1), shares: Float64Array.of(0.7, 0.3), count: 1 };

function binomialTail(trials: number, least: number): number {
  let [term, tail] = [0.7 ** trials, 0];
  for (let heads = 0; heads <= trials; term *= ((trials - heads) / ++heads) * (0.3 / 0.7))
    if (heads >= least) tail += term;
  return tail;
}

test.each([
  [100, 40],
  [100, 55],
  [1000, 400],
])("of %i coins, the chance of %i heads or more is right to 15 per cent", (trials, least) => {
  const sum = new WorkSum();
  sum.addDraws(coin, 1, trials);
  expect(Math.abs(sum.tailFrom(least - 0.5)(least - 0.5) / binomialTail(trials, least) - 1)).toBeLessThan(0.15);
});

test("a normal sum has the normal tail, and a bounded one none beyond its peak", () => {
  const [normal, bounded] = [new WorkSum(), new WorkSum()];
  normal.add(10, 4);
  bounded.addDraws(coin, 2, 5);
  expect(normal.tailFrom(20)(22) / 9.866e-10).toBeCloseTo(1, 2);
  expect(bounded.tailFrom(10)(10)).toBe(0);
});
