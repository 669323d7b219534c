import { expect, test } from "vitest";
import { fullestLanes } from "../../../machines/capacity/lanes.ts";

/** Each kind is [its weight, its streams], and so is each entry of a lane. */
const dealt = (lanes, ...kinds) =>
  fullestLanes(
    kinds.map(([weight, streams]) => ({ weight, streams })),
    lanes,
    ({ weight }) => weight,
  ).map((lane) => lane.map(({ weight, streams }) => [weight, streams]).join(" "));

test("the fullest lane has an even share of every kind, and the heaviest of what is left over", () => {
  expect(dealt(4, [1, 9], [5, 2], [3, 4])[0]).toBe("1,2 5,1 3,1");
  expect(dealt(2, [1, 1], [2, 1], [3, 1], [4, 1])).toEqual(["3,1 4,1", "1,1 2,1"]);
  expect(dealt(2, [1, 4])).toEqual(["1,2"]);
});

test("with a lane for every stream, each kind is alone", () =>
  expect(dealt(Infinity, [1, 9], [5, 2])).toEqual(["5,1", "1,1"]));
