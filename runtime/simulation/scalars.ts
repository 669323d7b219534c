import type { RunResult } from "./result.ts";

export interface Scalar {
  readonly module: string;
  readonly name: string;
  readonly value: number;
}

/** Every number in a tree, under its dotted path. So a new figure in a result needs no second declaration. */
function numbersIn(tree: unknown, path = ""): [name: string, value: number][] {
  if (typeof tree === "number") return Number.isFinite(tree) ? [[path, tree]] : [];
  if (typeof tree !== "object" || tree === null) return [];
  return Object.entries(tree).flatMap(([name, branch]) => numbersIn(branch, path === "" ? name : `${path}.${name}`));
}

const scalarsIn = (module: string, tree: unknown): Scalar[] =>
  numbersIn(tree).map(([name, value]) => ({ module, name, value }));

/** A figure's name carries its unit. */
export function unitOf(name: string): string | undefined {
  if (/seconds(?!\.count)/i.test(name)) return "s";
  if (/bitRate$/i.test(name)) return "bps";
  return /bits$/i.test(name) ? "b" : undefined;
}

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
