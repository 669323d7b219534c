import { Fabric } from "../../machines/network/fabric.ts";
import type { Cable } from "../../machines/network/topology.ts";
import { cablesOf, membersOf, routeOf, SERVER } from "../../machines/network/topology.ts";
import { prefixOf, whereIs } from "../../machines/storage/layout.ts";
import type { Scenario } from "./scenario.ts";

type Described = Pick<Scenario, "settings" | "storage" | "apps" | "sites" | "modules" | "faults">;

/** The cables on the viewers' routes while every link works. */
export const viewerCablesOf = ({ settings, storage, sites }: Described): Cable[] =>
  settings.network.type === "switched"
    ? cablesOf(sites.flatMap((site) => routeOf(storage.topology, SERVER, site)))
    : [];

/** The cables that some traffic takes, while every link works or during one of the scenario's outages. */
export function usedCablesOf({ settings, storage, apps, sites, modules, faults }: Described): Cable[] {
  const files = [{ node: SERVER, file: settings.filmStore.path }, ...apps];
  const mounts = files.flatMap(({ node, file }) => whereIs(storage, node, file).nfs ?? []);
  const hosts = [...(modules.devices?.values() ?? [])];
  const fabric = new Fabric(storage.topology, faults);
  const paths = [
    ...(settings.network.type === "switched" ? sites : []).map((site) => [SERVER, site] as const),
    ...mounts.map(({ node, server }) => [prefixOf(node), prefixOf(server)] as const),
    ...hosts.flatMap((from) => hosts.filter((to) => from < to).map((to) => [from, to] as const)),
  ].map(([from, to]) => fabric.pathBetween(from, to));
  const used = new Set(paths.flatMap((path) => [-1, ...faults.map(({ at }) => at)].flatMap((at) => path(at).links)));
  return cablesOf(storage.topology.hops.filter((hop) => membersOf(hop).some((address) => used.has(address))));
}
