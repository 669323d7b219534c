import { quantitiesIn, resultFigures } from "../../runtime/simulation/scalars.ts";
import { allSeries } from "../../runtime/simulation/series.ts";
import { code, markdownTable } from "./table.ts";

const UNITS = { s: "seconds", b: "bits", bps: "bit/s", share: "0 to 1", count: "" };

const tableOf = (quantities) =>
  markdownTable(
    ["Name", "Unit", "Meaning"],
    quantities.map(([name, { unit, help, skipsWarmup }]) => [
      code(name),
      UNITS[unit],
      help + (skipsWarmup ? ", after the warm-up" : ""),
    ]),
  );

export function statisticsPage(): Record<string, string> {
  const lines = [
    "# Statistics",
    "",
    "Every number in a run's [result](results.md). `npm run docs` writes this page from the declarations. Shares, means and percentiles",
    "leave out `warmup-period`. Percentiles are an object with `count`, `mean`, `p50`, `p90`, `p95`, `p99` and `max`.",
    ...Object.entries(resultFigures).flatMap(([place, group]) => [
      "",
      `## ${place ? code(place) : "The run"}`,
      "",
      ...tableOf(quantitiesIn(group)),
    ]),
    ...["", "## Time series", "", ...tableOf(allSeries)],
  ];
  return { "statistics.md": `${lines.join("\n")}\n` };
}
