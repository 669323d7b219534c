import { expect, test } from "vitest";
import { fixtureNames } from "../../runtime/scenario/load.ts";
import { simulate } from "./support.ts";

/** A change here means that the model's messages have changed. Pin anew only when that is meant. */
const PINNED = {
  "full-house": "c231d9bb779d9d9a",
  newsroom: "6ff3844673553b29",
  nfs: "b6df7cefe00dc817",
  paper: "d3454229800e11d3",
  premiere: "3409c7e5292cb39b",
  "raid-failure": "23ba7456e66e19e4",
  "record-and-replay": "e7716222bed445c7",
  schedulers: "b23f27ea2653cbef",
  "tape-day": "86aef73decba94e1",
};

test.each(fixtureNames())("%s has its pinned fingerprint", async (name) => {
  expect((await simulate(name)).fingerprint).toBe(PINNED[name]);
});

test("the same seed gives the same fingerprint, and another seed another", async () => {
  const [first, again, other] = await Promise.all([7, 7, 8].map((seed) => simulate("fixture", { seed })));
  expect(again).toEqual(first);
  expect(other.fingerprint).not.toBe(first.fingerprint);
});
