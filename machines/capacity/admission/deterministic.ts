import { totalOf, withinBudget } from "../demand.ts";
import type { AdmissionMethod } from "./method.ts";

/** Reserves every stream's peak, so that no round is ever overloaded. */
export const deterministic: AdmissionMethod = {
  title: "Deterministic",
  basis: "peak",
  admits: (demand) => withinBudget(totalOf(demand, "peak"), demand),
  target: 0,
};
