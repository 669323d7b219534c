import { expect, it } from "vitest";
import type { Traffic } from "../../../../machines/capacity/network-budget.ts";
import { distributionOf } from "../../../../machines/media/distribution.ts";
import { sharedBudget } from "../../../../machines/network/shared/budget.ts";
import type { Medium } from "../../../../machines/network/shared/parameters.ts";
import type { ServiceQuality } from "../../../../machines/protocol/admission.ts";
import { mediumWith, US } from "./support.ts";

const streams = (count: number, isConstant: boolean, quality: ServiceQuality = {}): Traffic => ({
  rate: { distribution: distributionOf([1e6]), count },
  isConstant,
  isInbound: false,
  ...quality,
});

const loadsFor = (medium: Medium, ...traffic: Traffic[]) =>
  sharedBudget(medium)(traffic).map(({ budgetBits }) => Number((budgetBits / medium.rate).toFixed(6)));

it("gives constant-rate streams the TDM share, less the generated load", () => {
  expect(loadsFor(mediumWith({ tdm: { share: 0.5, load: 0.2 } }), streams(1, true))).toEqual([0.3]);
  expect(loadsFor(mediumWith(), streams(1, true, { deadline: 500 * US }))).toEqual([0]);
});

it("gives variable-rate streams the load of the tightest of them, with a margin of ten", () => {
  // Erlang: M/D/1 at load 0.7 misses 5.5 packet times with probability 0.019458.
  const medium = mediumWith({ nodes: 1, tokenPass: 0, rsv: { load: 0.1 } });
  const strict = streams(1, false, { deadline: 550 * US, missRate: 0.195 });
  expect(loadsFor(medium, strict, streams(1, false, { missRate: 1 }))).toEqual([0.6]);
});

it("keeps a tenth for commands, and leaves nothing beside a flood of constant-rate streams", () => {
  expect(loadsFor(mediumWith(), streams(1, false, { deadline: 1e9 }))).toEqual([0.9]);
  expect(loadsFor(mediumWith(), streams(1e9, true), streams(1, false))).toEqual([0.8, 0]);
});
