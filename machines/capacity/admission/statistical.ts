import { overloadProbability } from "../convolution/convolution.ts";
import { type RoundDemand, totalOf, withinBudget } from "../demand.ts";
import type { AdmissionMethod } from "./method.ts";

/** Admits while the convolution of all streams' histograms leaves at most `risk` above the budget. */
export const statistical: AdmissionMethod = {
  title: "Statistical",
  reserves: "its size histogram",
  admits(demand, risk) {
    if (risk === 0) return withinBudget(totalOf(demand, "peak"), demand);
    return bernsteinBound(demand) <= risk || overloadProbability(demand) <= risk;
  },
};

/** Never below the true tail, and far cheaper: it settles every request that is not near the limit. */
function bernsteinBound(demand: RoundDemand): number {
  const margin = demand.budgetBits - totalOf(demand, "mean");
  if (margin <= 0) return 1;
  const excess = Math.max(...demand.terms.map(({ distribution }) => distribution.peak - distribution.mean));
  return Math.exp(-(margin ** 2) / (2 * totalOf(demand, "variance") + (2 * excess * margin) / 3));
}
