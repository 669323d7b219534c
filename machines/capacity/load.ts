import type { RoundDemand } from "./demand.ts";
import type { DiskBudget } from "./disk-budget.ts";
import type { StreamCost } from "./stream-cost.ts";

/** How many streams there are of each kind. */
export type Load = ReadonlyMap<StreamCost, number>;

export function withStreams(load: Load, cost: StreamCost, change: number): Load {
  const changed = new Map(load);
  const streams = (load.get(cost) ?? 0) + change;
  if (streams > 0) changed.set(cost, streams);
  else changed.delete(cost);
  return changed;
}

export function sumOver(load: Load, amount: (cost: StreamCost) => number): number {
  let sum = 0;
  for (const [cost, streams] of load) sum += streams * amount(cost);
  return sum;
}

export const memoryOf = (load: Load): number => sumOver(load, (cost) => cost.memoryBits);

export function demandOf(load: Load, disk: DiskBudget): RoundDemand {
  return {
    terms: [...load].map(([{ demand }, streams]) => ({ ...demand, count: demand.count * streams })),
    budgetBits: disk.bitsPerRound(sumOver(load, (cost) => cost.requests)),
    isSampled: disk.busiestPart !== undefined,
  };
}
