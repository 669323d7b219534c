import type { Axis, Report, Series, Trace } from "../../views/report/data.ts";
import { short, traceOf } from "../../views/report/downsampled.ts";
import type { Replay } from "./replay.ts";
import { replayVerdict, summariseReplay } from "./text.ts";

const POINTS = 500;

/** The distribution function, and the share that took at least as long, in equal steps of its logarithm. */
function distribution(name: string, seconds: Float64Array): Record<string, Trace> {
  const sorted = seconds.filter((one) => !Number.isNaN(one)).sort();
  const { length } = sorted;
  const ranks = (rankAt: (share: number) => number) => [
    ...new Set(Array.from({ length: POINTS + 1 }, (_, step) => Math.round(rankAt(step / POINTS)))),
  ];
  const timeAt = (rank: number) => short(sorted[rank] as number);
  return {
    [name]: traceOf(ranks((share) => share * (length - 1)).map((rank) => [timeAt(rank), (rank + 1) / length])),
    [`${name} tail`]: traceOf(
      ranks((share) => length - length ** (1 - share)).map((rank) => [timeAt(rank), 1 - rank / length]),
    ),
  };
}

export function replayReport({ result, simulatedSeconds, measuredSeconds }: Replay): Report {
  const x: Axis = { label: "Service time", unit: "seconds" };
  const series = (suffix: string) =>
    ["Simulated", "Measured"].map((label): Series => ({ label, trace: label + suffix, style: "steps" }));
  return {
    title: `Replay of a trace (${result.traceFormat})`,
    verdict: replayVerdict(result),
    warnings: result.warnings,
    summary: summariseReplay(result).join("\n"),
    sections: [
      {
        title: "Service times",
        note: measuredSeconds
          ? "The demerit is the root mean square of the horizontal distance between the two distributions."
          : "The trace holds no measured times to compare with.",
        traces: {
          ...distribution("Simulated", simulatedSeconds),
          ...(measuredSeconds && distribution("Measured", measuredSeconds)),
        },
        figures: [
          { title: "Distribution", x, y: { label: "Requests done", unit: "share" }, series: series("") },
          { title: "Tail", x, y: { label: "Share that took as long", log: true }, series: series(" tail") },
        ],
      },
    ],
  };
}
