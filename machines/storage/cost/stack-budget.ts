import type { DiskBudget, RequestPattern } from "../../capacity/disk-budget.ts";
import { remembered } from "../../core/containers/remembered.ts";
import { type Nanos, SECOND } from "../../core/units.ts";
import { distributionOf } from "../../media/distribution.ts";
import { latencyOf } from "./link-cost.ts";
import { type Costs, sampleCosts } from "./sample-costs.ts";
import type { Setting } from "./sample-requests.ts";

/** For what the costs leave out, such as a drive that waits for another's half of a read-modify-write. */
const MARGIN = 0.02;

/** The budget of real drives, of each round of which a rebuild takes `rebuildTime`. */
export function stackBudget(setting: Setting, rebuildTime: Nanos): DiskBudget {
  const { figures, raid, lost, diskRound } = setting;
  const bitRate = figures.bitRateAt(0.5, false) * raid.dataDisks;
  const asBits = (time: number) => (time * bitRate) / SECOND;
  const available = diskRound * (1 - MARGIN) - figures.seekTime(0, 1) - latencyOf(setting, diskRound) - rebuildTime;
  const known = new WeakMap<RequestPattern, Costs>();
  const costsOf = (pattern: RequestPattern) => remembered(known, pattern, () => sampleCosts(setting, pattern));

  return {
    bitsPerRound: () => asBits(available),
    bitRate,
    drives: raid.busiest(lost).length,
    isLinkBound: (pattern) => costsOf(pattern).isLinkBound,
    requestCosts: (pattern) => costsOf(pattern).times.map((times) => times.map(asBits)),
    demandOf(pattern, requests) {
      const { times, worst } = costsOf(pattern);
      const sums = times.flatMap((byBlock) =>
        Array.from(byBlock, (_, first) => {
          let sum = 0;
          for (let request = 0; request < requests; request++)
            sum += byBlock[(first + request * pattern.blocks) % byBlock.length] as number;
          return asBits(sum);
        }),
      );
      return { distribution: distributionOf(sums, asBits(worst * requests)), count: 1 };
    },
  };
}
