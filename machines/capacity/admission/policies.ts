import jStat from "jstat";
import { type AdmissionPolicy, totalOf, withinBudget } from "../demand.ts";
import { statistical } from "./statistical.ts";

/** Reserves every stream's peak, so that no round is ever overloaded. */
const deterministic: AdmissionPolicy = (demand) => withinBudget(totalOf(demand, "peak"), demand);

/** Takes the demand to be normal. Video's upper tail is heavier than that, so it can admit too many. */
const gaussian: AdmissionPolicy = (demand, risk) => {
  if (risk === 1) return true;
  const deviation = Math.sqrt(totalOf(demand, "variance"));
  return withinBudget(totalOf(demand, "mean") - deviation * jStat.normal.inv(risk, 0, 1), demand);
};

const none: AdmissionPolicy = () => true;

export const admissionPolicies = { statistical, deterministic, gaussian, none };
