import type { Medium } from "../../../machines/network/shared/parameters.ts";
import { TRAFFIC_CLASSES } from "../../../machines/network/shared/parameters.ts";
import type { TrafficClass } from "../../../machines/protocol/link.ts";
import { showProbability, showSeconds } from "../../support/show.ts";
import type { Report, Section, Trace } from "../../views/report/data.ts";
import { traceOf } from "../../views/report/downsampled.ts";
import { PROTOCOLS } from "./curves.ts";
import type { CurvePoint, MacResult, RegionTable } from "./result.ts";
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

const NAMES = { integrated: "Integrated", tdm: "TDM alone", rsv: "RSV alone", cnt: "CNT alone" };
/** A simulation sees nothing rarer, and the analysis is drawn a little further. */
const LEAST_DRAWN = 1e-6;

/** The paper's figure for one class, and the same class under each protocol. An unstable class misses every deadline. */
function curvesOfClass(
  points: readonly CurvePoint[],
  protocol: Medium["protocol"],
  deadline: string,
): Pick<Section, "traces" | "figures"> {
  const curve = (missRateOf: (point: CurvePoint) => number | null) =>
    traceOf(points.map((point) => [point.load, missRateOf(point) ?? 1] as const).filter(([, y]) => y >= LEAST_DRAWN));
  const intervals = points.flatMap(({ load, simulated }) => {
    const { low, high } = simulated[protocol].missRateInterval ?? { low: 1, high: 1 };
    return [
      [load, Math.max(LEAST_DRAWN, low)],
      [load, high],
    ] as const;
  });
  const axes = { x: { label: "Load of this class", unit: "share" }, y: { label: "Miss rate", log: true } } as const;
  const blind = points[0]?.analytic.isLowerBound ? ", without collisions" : "";
  return {
    traces: {
      intervals: traceOf(intervals),
      analytic: curve(({ analytic }) => analytic.missRate),
      bound: curve(({ analytic }) => analytic.upperBound),
      ...Object.fromEntries(PROTOCOLS.map((one) => [one, curve(({ simulated }) => simulated[one].missRate)])),
    },
    figures: [
      {
        title: `Simulation and analysis, at a deadline of ${deadline}`,
        ...axes,
        series: [
          { label: "Simulated", trace: protocol, style: "curve", colour: 0 },
          { label: "95 % interval", trace: "intervals", style: "spans", colour: 0 },
          { label: `Analysis${blind}`, trace: "analytic", style: "line", colour: 1 },
          { label: `Upper bound${blind}`, trace: "bound", style: "line", colour: 2 },
        ],
      },
      {
        title: "By protocol, simulated",
        ...axes,
        series: PROTOCOLS.map((one) => ({ label: NAMES[one], trace: one, style: "curve" })),
      },
    ],
  };
}

function sectionOf(traffic: TrafficClass, { classes, region, curves: all, protocol }: MacResult): Section {
  const table = region[traffic];
  const { load, deadlineSeconds, simulated } = classes[traffic];
  const regions = MISS_RATES.map((rate) => [`Miss rate ≤ ${showProbability(rate)}`, frontier(table, rate)] as const);
  const curves = table.deadlineSeconds.map(
    (seconds, column) => [showSeconds(seconds), missCurve(table, column)] as const,
  );
  const measured = curvesOfClass(all?.[traffic] ?? [], protocol, showSeconds(deadlineSeconds));
  const loadAxis = { label: "Load", unit: "share" } as const;
  return {
    title: traffic.toUpperCase(),
    note: "The other two classes keep their loads. A simulated point with no miss has only its interval. The last two figures are by analysis: a load under a region's edge keeps that region's miss rate.",
    traces: {
      ...measured.traces,
      ...Object.fromEntries([...regions, ...curves]),
      chosen: traceOf([[deadlineSeconds, load]]),
      simulated: traceOf(simulated.missRate ? [[load, simulated.missRate]] : []),
    },
    figures: [
      ...measured.figures,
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
    warnings: result.warnings,
    summary: summary.join("\n"),
    sections: TRAFFIC_CLASSES.map((traffic) => sectionOf(traffic, result)),
  };
}
