import normalCdf from "@stdlib/stats-base-dists-normal-cdf";
import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import type { RoundDemand } from "../demand.ts";
import { totalOf, withinBudget } from "../demand.ts";
import type { AdmissionMethod } from "./method.ts";

const deviationOf = (demand: RoundDemand) => Math.sqrt(totalOf(demand, "variance"));

/** Takes the demand to be normal. Video's upper tail is heavier than that, so it can admit too many. */
export const gaussian: AdmissionMethod = {
  title: "Gaussian",
  basis: "mean and variance",
  admits(demand, risk) {
    // A normal distribution has no peak, so at no risk it would admit nothing.
    if (risk === 0) return withinBudget(totalOf(demand, "peak"), demand);
    return (
      risk === 1 || withinBudget(totalOf(demand, "mean") - deviationOf(demand) * normalQuantile(risk, 0, 1), demand)
    );
  },
  estimate(demand) {
    const [room, deviation] = [demand.budgetBits - totalOf(demand, "mean"), deviationOf(demand)];
    return deviation === 0 ? Number(room < 0) : normalCdf(-room, 0, deviation);
  },
  caveat: "the Gaussian method underestimates the peaks of real video",
};
