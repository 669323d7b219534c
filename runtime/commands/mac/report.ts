import { TRAFFIC_CLASSES } from "../../../machines/network/shared/parameters.ts";
import type { TrafficClass } from "../../../machines/protocol/link.ts";
import { showProbability, showSeconds } from "../../support/show.ts";
import type { Report, Section, Trace } from "../../views/report/data.ts";
import { traceOf } from "../../views/report/downsampled.ts";
import type { MacResult, RegionTable } from "./result.ts";
import { summariseMac } from "./text.ts";

const MISS_RATES = [1e-2, 1e-4, 1e-6];
const LEAST_MISS_RATE = 1e-12;

/** For each deadline, the highest load of the table that keeps the miss rate. */
const frontier = ({ loads, deadlineSeconds, missRates }: RegionTable, target: number): Trace => ({
  x: deadlineSeconds,
  y: deadlineSeconds.map((_, column) => loads.findLast((_, row) => (missRates[row]?.[column] ?? 1) <= target) ?? 0),
});

const missCurve = ({ loads, missRates }: RegionTable, column: number): Trace =>
  traceOf(
    loads.map((load, row) => [load, missRates[row]?.[column] ?? 0] as const).filter(([, y]) => y >= LEAST_MISS_RATE),
  );

function sectionOf(traffic: TrafficClass, { classes, region }: MacResult): Section {
  const table = region[traffic];
  const { load, deadlineSeconds, simulated } = classes[traffic];
  const regions = MISS_RATES.map((rate) => [`Miss rate ≤ ${showProbability(rate)}`, frontier(table, rate)] as const);
  const curves = table.deadlineSeconds.map(
    (seconds, column) => [showSeconds(seconds), missCurve(table, column)] as const,
  );
  const loadAxis = { label: "Load", unit: "share" } as const;
  return {
    title: traffic.toUpperCase(),
    note: "By analysis, with the other two classes at their loads. A load under a region's edge keeps that region's miss rate.",
    traces: {
      ...Object.fromEntries([...regions, ...curves]),
      chosen: traceOf([[deadlineSeconds, load]]),
      simulated: traceOf(simulated.missRate ? [[load, simulated.missRate]] : []),
    },
    figures: [
      {
        title: "Admissible region",
        x: { label: "Deadline", unit: "seconds", log: true },
        y: loadAxis,
        series: [
          ...regions.map(([label]) => ({ label, trace: label, style: "area" as const })),
          { label: "This scenario", trace: "chosen", style: "dots", colour: 6 },
        ],
      },
      {
        title: "Miss rate, by deadline",
        x: loadAxis,
        y: { label: "Miss rate", log: true },
        series: [
          ...curves.map(([label]) => ({ label, trace: label, style: "line" as const })),
          { label: `Simulated, ${showSeconds(deadlineSeconds)}`, trace: "simulated", style: "dots", colour: 6 },
        ],
      },
    ],
  };
}

export function macReport(name: string, result: MacResult): Report {
  const summary = summariseMac(result);
  return {
    title: `Shared medium of ${name}`,
    verdict: `${summary[0]}.`,
    warnings: [],
    summary: summary.join("\n"),
    sections: TRAFFIC_CLASSES.map((traffic) => sectionOf(traffic, result)),
  };
}
