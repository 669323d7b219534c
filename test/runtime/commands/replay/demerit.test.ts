import { expect, it } from "vitest";
import { demerit } from "../../../../runtime/commands/replay/demerit.ts";

it("compares distributions, not requests", () => expect(demerit([3, 1, 20], [20, 3, 1])).toBe(0));

it("is the shift between two curves of one shape", () => expect(demerit([1, 2, 10], [3, 4, 12])).toBe(2));

it("weighs samples of different sizes by their steps", () => {
  // The distances are 0, 3, 3 and 0 over a third, a sixth, a sixth and a third of the height.
  expect(demerit([0, 6], [0, 3, 6])).toBeCloseTo(Math.sqrt(9 / 3), 12);
});
