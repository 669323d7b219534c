import { moduleFilesOf } from "../../machines/modules/hosts.ts";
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

/** A file or folder of each user of the storage, by the node that names it. */
export const usedFilesOf = ({ settings, storage, apps, modules }: Described) => [
  { node: SERVER, file: settings.filmStore.path },
  ...apps,
  ...moduleFilesOf(modules, settings.cpu, storage).map(({ node, path }) => ({ node, file: path })),
];

/** The cables that some traffic takes, while every link works or during one of the scenario's outages. */
export function usedCablesOf(scenario: Described): Cable[] {
  const { settings, storage, sites, modules, faults } = scenario;
  const mounts = usedFilesOf(scenario).flatMap(({ node, file }) => whereIs(storage, node, file).nfs ?? []);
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
