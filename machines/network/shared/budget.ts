import type { NetworkBudget, Traffic } from "../../capacity/network-budget.ts";
import { sumOf } from "../../core/sum.ts";
import type { Medium } from "./parameters.ts";
import { slotTime } from "./parameters.ts";
/** The bandwidth that the generated load leaves. Both directions draw on it. */
export function sharedBudget(medium: Medium): NetworkBudget {
  const { protocol, nodes, rate, frame, frameOverhead, tdm, rsv, cnt } = medium;
  const free = 1 - frameOverhead / frame - tdm.load - rsv.load - cnt.load;
  const demand = (traffic: readonly Traffic[], load: number) => ({
    terms: traffic.map(({ rate }) => rate),
    budgetBits: Math.max(0, load) * rate,
  });
  const slots = slotTime(medium) / frame - tdm.load;
  /** Slots belong to stations, and the largest stream shares its own with a fair share of the others. */
  function busiestStation(slotted: readonly Traffic[]) {
    const meanOf = ({ rate }: Traffic) => rate.distribution.mean;
    const [largest] = slotted.toSorted((a, b) => meanOf(b) - meanOf(a));
    if (!largest) return [];
    const streams = sumOf(slotted, ({ rate }) => rate.count);
    const others = sumOf(slotted, (one) => one.rate.count * meanOf(one)) - meanOf(largest);
    const beside = ((Math.ceil(streams / Math.max(1, nodes - 1)) - 1) * others) / Math.max(1, streams - 1);
    return [demand([{ ...largest, rate: { ...largest.rate, count: 1 } }], slots / nodes - beside / rate)];
  }
  return (traffic) => {
    const slotted = traffic.filter(({ isConstant }) => protocol === "tdm" || (protocol === "integrated" && isConstant));
    return [
      demand(traffic, free),
      ...(protocol === "integrated" ? [demand(slotted, slots)] : []),
      ...busiestStation(slotted),
    ];
  };
}
