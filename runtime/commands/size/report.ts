import type { Report } from "../../views/report/data.ts";
import { traceOf } from "../../views/report/downsampled.ts";
import type { Equipment } from "../plan/equipment.ts";
import type { SizeResult } from "./result.ts";
import type { Sizing } from "./sizing.ts";
import { sizeVerdict, summariseSize } from "./text.ts";

export function sizeReport(name: string, result: SizeResult, { surveyed }: Sizing): Report {
  const hasPrices = surveyed.some(({ cost }) => cost !== null);
  const xOf = ({ cost, drives }: Equipment) => (hasPrices ? (cost ?? 0) : drives);
  const costed = (fits: boolean) =>
    surveyed.flatMap((one) =>
      one.carried !== undefined && one.carried < Infinity && one.carried >= 1 === fits
        ? [[xOf(one), one.carried] as const]
        : [],
    );
  const options = result.options
    .filter(({ headroom }) => headroom < Infinity)
    .map((one) => [xOf(one), one.headroom] as const);
  const traces = { Fits: costed(true), Fails: costed(false), Options: options };
  return {
    title: `Equipment for ${name}`,
    verdict: sizeVerdict(result),
    warnings: result.warnings,
    summary: summariseSize(result).join("\n"),
    sections: [
      {
        title: "The search",
        note: "Each choice whose storage was costed. The others lacked space, bandwidth or memory, or were beaten by one that fits.",
        traces: Object.fromEntries(
          Object.entries(traces).map(([label, points]) => [label, traceOf(points.toSorted(([a], [b]) => a - b))]),
        ),
        figures: [
          {
            title: "Headroom",
            x: { label: hasPrices ? "Cost" : "Drives", unit: "count" },
            y: { label: "Times the load" },
            series: Object.keys(traces).map((label) => ({ label, trace: label, style: "dots" })),
            rules: [{ label: "Your load", axis: "y", at: 1 }],
          },
        ],
      },
    ],
  };
}
