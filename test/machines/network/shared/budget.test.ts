import { expect, it } from "vitest";
import type { Traffic } from "../../../../machines/capacity/network-budget.ts";
import { distributionOf } from "../../../../machines/media/distribution.ts";
import { sharedBudget } from "../../../../machines/network/shared/budget.ts";
import { missRateCheck } from "../../../../machines/network/shared/miss-rates.ts";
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

it("gives all streams what the generated load leaves, and constant-rate ones no more than the TDM share", () => {
  const medium = mediumWith({ tdm: { share: 0.5, load: 0.2 }, cnt: { load: 0.1 } });
  expect(loadsFor(medium, streams(1, true))).toEqual([0.7, 0.3, 0.3 / 8]);
});

/** Stands in for the simulation: misses pass their target at this load of the streams. */
const missingFrom = (limit) => (_medium, kinds) =>
  kinds.reduce((sum, { count, load }) => sum + count * load, 0) > limit ? 100 : 0;

it("admits streams up to the load at which trials begin to miss", () => {
  const fits = missRateCheck(mediumWith({ nodes: 3 }), missingFrom(0.405));
  expect([40, 41].map((count) => fits([streams(count, false)]))).toEqual([true, false]);
});

it("holds a class to the tightest deadline and miss rate of its streams", () => {
  const asked = [];
  const fits = missRateCheck(mediumWith({ nodes: 5 }), (_medium, _kinds, targets) => {
    asked.push(targets.rsv);
    return 0;
  });
  fits([streams(1, false, { deadline: 550 * US }), streams(1, false, { missRate: 1e-5 })]);
  expect(asked[0]).toEqual({ deadline: 550 * US, missRate: 1e-5 });
});
