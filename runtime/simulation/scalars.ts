import { modelStatistics } from "../../machines/all-statistics.ts";
import type { Quantity, StatisticUnit } from "../../machines/protocol/statistic.ts";
import type { Scalar } from "../formats/omnet/result-files.ts";
import { queueFigures } from "./component-log.ts";
import { moduleFigures } from "./module-log.ts";
import type { RunResult } from "./result.ts";
import { derivedServerFigures } from "./server-log.ts";
import { appFigures, runFigures } from "./simulation.ts";

/** Every number that a result can hold, by where it lies in the result. */
export const resultFigures = {
  "": runFigures,
  server: { ...modelStatistics.server, ...derivedServerFigures },
  "clients[].services[]": modelStatistics.service,
  "components[ADDRESS]": { ...queueFigures, counts: modelStatistics.counts },
  "apps[NAME]": appFigures,
  "modules[NAME]": moduleFigures,
};

/** The declarations in a group, under their dotted paths. */
export const quantitiesIn = (group: object): [path: string, quantity: Quantity][] =>
  Object.entries(group).flatMap(([name, node]): [string, Quantity][] =>
    typeof node.unit === "string" ? [[name, node]] : quantitiesIn(node).map(([path, one]) => [`${name}.${path}`, one]),
  );

const lastNameIn = (path: string) => path.slice(path.lastIndexOf(".") + 1);

/** A name has the same unit wherever it occurs, which a test holds it to. */
const units = new Map(quantitiesIn(resultFigures).map(([path, { unit }]) => [lastNameIn(path), unit]));

/** The declared unit of a scalar or of a study's metric. */
export const unitOf = (path: string): StatisticUnit | undefined =>
  path.endsWith(".count") ? "count" : units.get(lastNameIn(path.replace(/\.(mean|p\d\d|max)$/, "")));

/** Result files give a unit only for what has a dimension. */
export const dimensionOf = (unit: StatisticUnit | undefined) =>
  unit === "count" || unit === "share" ? undefined : unit;

/** Every number in a tree, under its dotted path. */
function numbersIn(tree: unknown, path = ""): [name: string, value: number][] {
  if (typeof tree === "number") return Number.isFinite(tree) ? [[path, tree]] : [];
  if (typeof tree !== "object" || tree === null) return [];
  return Object.entries(tree).flatMap(([name, branch]) => numbersIn(branch, path === "" ? name : `${path}.${name}`));
}

const scalarsIn = (module: string, tree: unknown): Scalar[] =>
  numbersIn(tree).map(([name, value]) => ({ module, name, value, unit: dimensionOf(unitOf(name)) }));

/** The figures of the run as a whole and of its components. Those of single services are left to the table of services. */
export function scalarsOf({
  simulatedSeconds,
  partial,
  messages,
  server,
  components,
  apps,
  modules,
}: RunResult): Scalar[] {
  const family = (members: object, moduleOf: (name: string) => string) =>
    Object.entries(members).flatMap(([name, tree]) => scalarsIn(moduleOf(name), tree));
  return [
    ...scalarsIn("Server", { ...server, simulatedSeconds, messages, ...(partial && { partial: 1 }) }),
    ...family(components, String),
    ...family(apps, (name) => `App.${name}`),
    ...family(modules, (name) => `Module.${name}`),
  ];
}

/** What a study averages. The server's figures go by their bare names. */
export const metricsOf = (result: RunResult): Record<string, number> =>
  Object.fromEntries(
    scalarsOf(result).map(({ module, name, value }) => [module === "Server" ? name : `${module}.${name}`, value]),
  );
