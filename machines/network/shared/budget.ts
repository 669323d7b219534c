import type { NetworkBudget, Traffic } from "../../capacity/network-budget.ts";
import type { Medium } from "./parameters.ts";
import { slotTime } from "./parameters.ts";
/** The bandwidth that the generated load leaves. Both directions draw on it. */
export function sharedBudget(medium: Medium): NetworkBudget {
  const { protocol, rate, frame, frameOverhead, tdm, rsv, cnt } = medium;
  const free = 1 - frameOverhead / frame - tdm.load - rsv.load - cnt.load;
  const demand = (traffic: readonly Traffic[], load: number) => ({
    terms: traffic.map(({ rate }) => rate),
    budgetBits: Math.max(0, load) * rate,
  });
  return (traffic) => [
    demand(traffic, free),
    ...(protocol === "integrated"
      ? [
          demand(
            traffic.filter(({ isConstant }) => isConstant),
            slotTime(medium) / frame - tdm.load,
          ),
        ]
      : []),
  ];
}
