import { plural, showBytes, showNumber, showPercent, showProbability, showSeconds } from "../../support/show.ts";
import { textTable } from "../../views/terminal/text-table.ts";
import { describeVariables, type Estimate, type PointResult, type SweepResult } from "./result.ts";

type Column = readonly [heading: string, metric: string, show: (value: number) => string];

export const HEADLINES: readonly Column[] = [
  ["Admitted", "admitted", showNumber],
  ["Overload", "overloadProbability", showProbability],
  ["Late blocks", "lateBlocks", showNumber],
  ["Start-up", "startupSeconds.mean", showSeconds],
  ["Memory", "peakMemoryBits", showBytes],
  ["Disk busy", "utilisation", showPercent],
];

const MAX_REMARKS = 10;

export function summariseSweep({ points }: SweepResult): string[] {
  const metrics = [...new Set(points.flatMap(({ metrics }) => Object.keys(metrics)))];
  const apps = metrics.filter((name) => /^App\..*\.seconds$/.test(name));
  const columns = [...HEADLINES, ...apps.map((name): Column => [name.slice(4, -8), name, showSeconds])];
  const rows = points.map(({ variables, runs, metrics }) => [
    ...Object.values(variables),
    runs.length,
    ...columns.map(([, name, show]) => showEstimate(metrics[name], show)),
  ]);
  return [
    ...textTable([
      [...Object.keys(points[0]?.variables ?? {}), "Runs", ...columns.map(([heading]) => heading)],
      ...rows,
    ]),
    "",
    points.some(({ runs }) => runs.length > 1)
      ? "Means ± half their 95 % interval, where the runs differ. --json has every metric."
      : "One run a point; --set repeat=5 gives intervals. --json has every metric.",
  ];
}

function showEstimate(estimate: Estimate | undefined, show: Column[2]): string {
  if (estimate === undefined) return "-";
  const { mean, high } = estimate;
  return high === null || high === mean ? show(mean) : `${show(mean)} ± ${show(high - mean)}`;
}

type Listed = { readonly variables: PointResult["variables"]; readonly runs: readonly { repetition: number }[] };

export function listRuns({ points }: { readonly points: readonly Listed[] }): string[] {
  const runs = points.flatMap(({ variables, runs }) =>
    runs.map((run) => [...Object.values(variables), run.repetition]),
  );
  return [
    ...textTable([
      ["Run", ...Object.keys(points[0]?.variables ?? {}), "Repetition"],
      ...runs.map((run, at) => [at, ...run]),
    ]),
    "",
    `${plural(runs.length, "run")} at ${plural(points.length, "point")}.`,
  ];
}

/** The first warning of each point, and the failures, each cause once. */
export function remarksOn({ points, failures }: SweepResult): string[] {
  const at = (variables: PointResult["variables"]) => describeVariables(variables) || "the only point";
  const warnings = points.flatMap(({ variables, warnings: [first] }) =>
    first ? `warning: at ${at(variables)}: ${first}` : [],
  );
  const causes = [...new Map(failures.toReversed().map((failure) => [failure.error, failure])).values()].reverse();
  const errors = causes.map(
    ({ variables, repetition, error }) => `${error} (at ${at(variables)}, repetition ${repetition})`,
  );
  return [
    ...warnings.slice(0, MAX_REMARKS),
    ...errors.slice(0, MAX_REMARKS).flatMap((error) => error.split("\n")),
    ...(failures.length > 0 ? [`${plural(failures.length, "run")} failed; --json lists each`] : []),
  ];
}
