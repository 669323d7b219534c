import fc from "fast-check";
import { expect, test } from "vitest";
import { overloadProbability } from "../../../machines/capacity/convolution/convolution.ts";
import { sizeOfRun } from "../../../machines/media/distribution.ts";
import { Film } from "../../../machines/media/film.ts";
import { binomialTail } from "../../system/support.ts";

const termOf = (sizes: number[], count: number) => ({ ...sizeOfRun(new Film("f", 1e9, sizes), 1), count });

test.each([
  [10, 2],
  [10, 9],
  [40, 25],
  [200, 60],
  [2000, 560],
  [2000, 625],
  [2000, 720],
])("%i two-size streams with room for %i large blocks have the binomial tail", (streams, large) => {
  const budgetBits = streams * 2 ** 20 + (large + 0.5) * 2 ** 21;
  const terms = [termOf([2 ** 20, 2 ** 20, 2 ** 20, 3 * 2 ** 20], streams)];
  expect(overloadProbability({ terms, budgetBits }) / binomialTail(streams, 0.25, large)).toBeCloseTo(1, 5);
});

test("a mix of films never gets less than its exact tail, nor that of a budget 1 % smaller", () => {
  const film = fc.record({
    sizes: fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 1, maxLength: 9 }),
    count: fc.integer({ min: 1, max: 12 }),
  });
  const property = fc.property(
    fc.array(film, { minLength: 1, maxLength: 3 }),
    fc.double({ min: 0.3, max: 1, noNaN: true }),
    (films, share) => {
      let exact = [1];
      for (const { sizes, count } of films) {
        for (let stream = 0; stream < count; stream++) {
          const next = Array(exact.length + 60).fill(0);
          for (const [total, chance] of exact.entries())
            for (const size of sizes) next[total + size] += chance / sizes.length;
          exact = next;
        }
      }
      const tailAbove = (budget) => exact.reduce((tail, chance, total) => (total > budget ? tail + chance : tail), 0);
      const budget = Math.floor(share * exact.findLastIndex((chance) => chance > 0)) + 0.5;
      const terms = films.map(({ sizes, count }) =>
        termOf(
          sizes.map((size) => size * 12_345),
          count,
        ),
      );
      const probability = overloadProbability({ terms, budgetBits: budget * 12_345 });
      expect(probability).toBeGreaterThanOrEqual(tailAbove(budget) * (1 - 1e-6));
      expect(probability).toBeLessThanOrEqual(tailAbove(budget * 0.99) * (1 + 1e-6));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 80 });
});

test("two blocks drawn evenly from one cell have a triangular sum", () => {
  const film = new Film("f", 1e9, [0], { cellBitRate: 1e6, cells: [0, 1] });
  const probability = overloadProbability({ terms: [sizeOfRun(film, 2)], budgetBits: 3.5e6 });
  expect(probability).toBeGreaterThanOrEqual(0.125);
  expect(probability).toBeLessThan(0.127);
});
