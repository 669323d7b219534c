import type { AdmissionMethod } from "./admission/method.ts";
import { admissionMethods } from "./admission/methods.ts";
import type { RoundDemand } from "./demand.ts";
import type { DiskBudget, StoragePart } from "./disk-budget.ts";
import type { Load } from "./load.ts";
import { demandOf, memoryOf } from "./load.ts";
import type { NetworkBudget } from "./network-budget.ts";
import type { ServerSettings } from "./parameters.ts";

/** What admission holds a load to. */
export interface Limits {
  readonly server: ServerSettings;
  readonly disk: DiskBudget;
  /** With one drive failed, if the volume would survive that. */
  readonly degraded?: DiskBudget;
  /** How long a rebuild takes, while streams keep the other drives busy for this share of the time. Absent with no spare. */
  readonly rebuildSeconds?: (busyShare: number) => number;
  /** Absent for the ideal network. */
  readonly network?: NetworkBudget;
}

export type Resource = StoragePart | "network" | "memory" | "fifo";

/** The scenario's admission method, or the library user's policy that takes its place. */
export const methodOf = ({ own, admission }: ServerSettings): AdmissionMethod =>
  own?.admission ? { title: "Your own", basis: "histogram", admits: own.admission } : admissionMethods[admission];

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
  { admits, diskDemandOf = demandOf } = methodOf(server),
): Resource | undefined {
  if ([...load.keys()].some((cost) => cost.neededBits > cost.memoryBits)) return "fifo";
  if (memoryOf(load) > (server.memory ?? Infinity)) return "memory";
  if (networkDemandsOf(load, network).some((demand) => !admits(demand, server.errorProbability))) return "network";
  if (admits(diskDemandOf(load, disk, server.diskRound), server.errorProbability / disk.drives)) return undefined;
  const costs = new Map<StoragePart, number>();
  for (const [{ pattern, demand }, streams] of load) {
    const part = disk.busiestPart?.(pattern) ?? "disk";
    costs.set(part, (costs.get(part) ?? 0) + streams * demand.count * demand.distribution.mean);
  }
  return [...costs].sort(([, a], [, b]) => b - a)[0]?.[0] ?? "disk";
}
