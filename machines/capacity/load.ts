import { admissionPolicies } from "./admission/policies.ts";
import type { RoundDemand } from "./demand.ts";
import type { DiskBudget } from "./disk-budget.ts";
import type { NetworkBudget } from "./network-budget.ts";
import type { ServerSettings } from "./parameters.ts";
import type { Price } from "./stream-cost.ts";

/** How many streams there are at each price. */
export type Load = ReadonlyMap<Price, number>;

export interface Limits {
  readonly server: ServerSettings;
  readonly disk: DiskBudget;
  /** With one drive failed, if the volume would survive that. */
  readonly degraded?: DiskBudget;
  /** Absent for the ideal network. */
  readonly network?: NetworkBudget;
}

export type Resource = "disk" | "storage network" | "network" | "memory" | "fifo";

export function withStreams(load: Load, price: Price, change: number): Load {
  const changed = new Map(load);
  const streams = (load.get(price) ?? 0) + change;
  if (streams > 0) changed.set(price, streams);
  else changed.delete(price);
  return changed;
}

function sumOver(load: Load, amount: (price: Price) => number): number {
  let sum = 0;
  for (const [price, streams] of load) sum += streams * amount(price);
  return sum;
}

export const memoryOf = (load: Load): number => sumOver(load, (price) => price.memoryBits);

export function demandOf(load: Load, disk: DiskBudget): RoundDemand {
  return {
    terms: [...load].map(([{ demand }, streams]) => ({ ...demand, count: demand.count * streams })),
    budgetBits: disk.bitsPerRound(sumOver(load, (price) => price.requests)),
  };
}

function networkDemandsOf(load: Load, network: NetworkBudget | undefined): RoundDemand[] {
  if (!network) return [];
  const traffic = [...load].flatMap(([{ traffic }, streams]) =>
    traffic ? { ...traffic, rate: { ...traffic.rate, count: streams } } : [],
  );
  return network(traffic).filter(({ terms }) => terms.length > 0);
}

/** The resource that cannot carry this load, if there is one. */
export function shortage(
  load: Load,
  { server, disk, network }: Limits,
  admits = server.own?.admission ?? admissionPolicies[server.admission],
  admitsTraffic = admits,
): Resource | undefined {
  if ([...load.keys()].some((price) => price.neededBits > price.memoryBits)) return "fifo";
  if (memoryOf(load) > (server.memory ?? Infinity)) return "memory";
  if (networkDemandsOf(load, network).some((demand) => !admitsTraffic(demand, server.errorProbability)))
    return "network";
  if (admits(demandOf(load, disk), server.errorProbability / disk.drives)) return undefined;
  const costOn = (link: boolean) =>
    sumOver(load, ({ cadence, demand }) =>
      (disk.isLinkBound?.(cadence) ?? false) === link ? demand.distribution.mean : 0,
    );
  return costOn(true) > costOn(false) ? "storage network" : "disk";
}
