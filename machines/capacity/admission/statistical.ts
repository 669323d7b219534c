import { bernsteinBound, overloadProbability } from "../convolution/convolution.ts";
import { totalOf, withinBudget } from "../demand.ts";
import type { AdmissionMethod } from "./method.ts";

/** Admits while the convolution of all streams' histograms leaves at most `risk` above the budget. */
export const statistical: AdmissionMethod = {
  title: "Statistical",
  basis: "histogram",
  admits(demand, risk) {
    if (risk === 0) return withinBudget(totalOf(demand, "peak"), demand);
    // The bound settles every request that is not near the limit.
    return bernsteinBound(demand) <= risk || overloadProbability(demand) <= risk;
  },
};
