import { toSeconds } from "../../../machines/core/units.ts";
import { plural } from "../../support/show.ts";
import type { Report } from "../../views/report/data.ts";
import { short, traceOf } from "../../views/report/downsampled.ts";
import type { DrillResult, DrillTrial } from "./result.ts";
import { drillVerdict, summariseDrill } from "./text.ts";

export function drillReport(name: string, result: DrillResult, trials: readonly DrillTrial[]): Report {
  const traces = Object.fromEntries(
    trials
      .toSorted((a, b) => a.measured.streams - b.measured.streams)
      .map(({ measured, slacks }) => [
        plural(measured.streams, "stream"),
        traceOf(slacks.map(([round, slack]) => [toSeconds(round), short(toSeconds(slack))])),
      ]),
  );
  return {
    title: `Drill of ${name}`,
    verdict: drillVerdict(result),
    warnings: result.warnings,
    summary: summariseDrill(result).join("\n"),
    sections: [
      {
        title: "Slack",
        note: "The least time by which a round's requests were ahead of their deadlines. A line that keeps falling is a growing backlog, and will end in glitches.",
        traces,
        figures: [
          {
            title: "Slack by disk round",
            x: { label: "Start of the round", unit: "seconds" },
            y: { label: "Slack", unit: "seconds" },
            series: Object.keys(traces).map((label) => ({ label, trace: label, style: "line" })),
            rules: [{ label: "Deadline", axis: "y", at: 0 }],
          },
        ],
      },
    ],
  };
}
