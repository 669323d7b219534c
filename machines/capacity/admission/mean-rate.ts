import type { Nanos } from "../../core/units.ts";
import type { RoundDemand } from "../demand.ts";
import { totalOf } from "../demand.ts";
import type { DiskBudget } from "../disk-budget.ts";
import type { Load } from "../load.ts";
import { sumOver } from "../load.ts";
import type { AdmissionMethod } from "./method.ts";

/** Each stream's share of a round is a fraction, and their sum is less exact than one of whole requests. */
const ROUNDING = 1e-9;

/** What a load asks of an average round, in which a stream makes a fraction of a request. */
function averageDemandOf(load: Load, disk: DiskBudget, diskRound: Nanos): RoundDemand {
  const terms = [...load].map(([{ pattern, demand, requests }, streams]) => ({
    ...demand,
    count: (demand.count * streams * diskRound) / pattern.period / requests,
  }));
  return { terms, budgetBits: disk.bitsPerRound(sumOver(load, ({ pattern }) => diskRound / pattern.period)) };
}

/** What vendors' calculators do: every stream at its mean rate, with no allowance for chance or for how rounds fall. */
export const meanRate: AdmissionMethod = {
  title: "Mean rate",
  basis: "mean bit rate",
  admits: (demand) => totalOf(demand, "mean") <= demand.budgetBits * (1 + ROUNDING),
  diskDemandOf: averageDemandOf,
  caveat: "admission by mean rate leaves no room for peaks",
};
