import type { RoundDemand } from "../../capacity/demand.ts";
import type { NetworkBudget, Traffic } from "../../capacity/network-budget.ts";
import { remembered } from "../../core/containers/remembered.ts";
import type { TrafficClass } from "../../protocol/link.ts";
import { AdmissibleRegion } from "./analysis/region.ts";
import { type Medium, packetTime, slotTime } from "./parameters.ts";

/** The analysis is an approximation, and least sure of rare misses. */
const MISS_RATE_MARGIN = 10;
/** The share of the medium that streams must leave free, so that commands get through. */
const KEPT_FOR_COMMANDS = 0.1;
/** Slots lost to collisions for each packet under heavy contention: about 2e, rounded up. */
const SLOTS_PER_PACKET = 6;
/** TDM loads are rounded up to one of this many, each with a region of its own. */
const TDM_STEPS = 100;

const regions = new Map<string, AdmissibleRegion>();

const peakOf = (traffic: readonly Traffic[]) =>
  traffic.reduce((sum, { rate }) => sum + rate.count * rate.distribution.peak, 0);

function tightest(medium: Medium, traffic: readonly Traffic[]) {
  let [deadline, missRate] = [Infinity, 1];
  for (const stream of traffic) {
    deadline = Math.min(deadline, stream.deadline ?? medium[stream.isConstant ? "tdm" : "rsv"].deadline);
    missRate = Math.min(missRate, stream.missRate ?? medium.missRate);
  }
  return { deadline, missRate };
}

/** What the shared medium can carry. Both directions draw on the same budget. */
export function sharedBudget(medium: Medium): NetworkBudget {
  const { protocol, rate, frame, frameOverhead, tdm, rsv, cnt } = medium;
  const contentionCost = 1 + (SLOTS_PER_PACKET * cnt.slot) / packetTime(medium);
  const usable = (1 - frameOverhead / frame) * (1 - KEPT_FOR_COMMANDS);
  const name = JSON.stringify(medium);

  const demand = (traffic: readonly Traffic[], load: () => number): RoundDemand[] =>
    traffic.length > 0 ? [{ terms: traffic.map(({ rate }) => rate), budgetBits: Math.max(0, load()) * rate }] : [];

  function admissibleLoad(carrier: TrafficClass, traffic: readonly Traffic[], tdmLoad: number): number {
    const { deadline, missRate } = tightest(medium, traffic);
    const load = Math.min(1, Math.ceil(tdmLoad * TDM_STEPS - 1e-9) / TDM_STEPS);
    const region = remembered(regions, `${load} ${name}`, () => {
      return new AdmissibleRegion({ ...medium, tdm: { ...tdm, load } }, carrier);
    });
    return region.largestLoad(deadline, missRate / MISS_RATE_MARGIN);
  }

  if (protocol !== "integrated") {
    const ceiling = protocol === "cnt" ? usable / contentionCost : usable;
    const generated = tdm.load + rsv.load + cnt.load;
    return (traffic) => demand(traffic, () => Math.min(ceiling, admissibleLoad(protocol, traffic, 0)) - generated);
  }

  const free = usable - tdm.load - rsv.load - cnt.load * contentionCost;
  return (traffic) => {
    const constant = traffic.filter(({ isConstant }) => isConstant);
    const variable = traffic.filter(({ isConstant }) => !isConstant);
    const slotted = peakOf(constant) / rate;
    // A packet that just misses a frame waits for the next, whatever the load.
    const isSlotInTime = tightest(medium, constant).deadline >= frame + frameOverhead;
    return [
      ...demand(constant, () => (isSlotInTime ? Math.min(free, slotTime(medium) / frame - tdm.load) : 0)),
      ...demand(variable, () =>
        Math.min(free - slotted, admissibleLoad("rsv", variable, tdm.load + slotted) - rsv.load),
      ),
    ];
  };
}
