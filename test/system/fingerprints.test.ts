import { expect, test } from "vitest";
import { fixtureNames } from "../../runtime/scenario/load.ts";
import { simulate } from "./support.ts";

/** A change here means that the model's messages have changed. Pin anew only when that is meant. */
const PINNED = {
  "full-house": "1e2d86b0d6005540",
  paper: "8192b5fc44fc8a83",
  "record-and-replay": "673d082bdefbe136",
  "tape-day": "bed6985dd2979e3d",
};

test.each(fixtureNames())("%s has its pinned fingerprint", async (name) => {
  expect((await simulate(name)).fingerprint).toBe(PINNED[name]);
});

test("the same seed gives the same fingerprint, and another seed another", async () => {
  const [first, again, other] = await Promise.all([7, 7, 8].map((seed) => simulate("fixture", { seed })));
  expect(again).toEqual(first);
  expect(other.fingerprint).not.toBe(first.fingerprint);
});
