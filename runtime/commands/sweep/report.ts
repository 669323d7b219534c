import { remembered } from "../../../machines/core/containers/remembered.ts";
import { unitOf } from "../../simulation/scalars.ts";
import type { Axis, Report, Series, Trace, View } from "../../views/report/data.ts";
import { traceOf } from "../../views/report/downsampled.ts";
import { describeVariables, type PointResult, type SweepResult } from "./result.ts";
import { HEADLINES, remarksOn, summariseSweep, sweepVerdict } from "./text.ts";

const UNITS: Record<string, Axis["unit"]> = { s: "seconds", b: "bits", bps: "bitRate", share: "share" };

/** The variable with the most values runs along x, and each combination of the others is a curve. */
function layoutOf(points: readonly PointResult[]) {
  const valuesOf = (name: string) => [...new Set(points.map(({ variables }) => variables[name] ?? ""))];
  const names = Object.keys(points[0]?.variables ?? {});
  const [along = "Point"] = names.sort((a, b) => valuesOf(b).length - valuesOf(a).length);
  const values = valuesOf(along);
  const isNumeric = values.every((value) => typeof value === "number");
  const curves = new Map<string, (readonly [x: number, point: PointResult])[]>();
  for (const point of points) {
    const { [along]: value = "", ...others } = point.variables;
    const x = isNumeric ? Number(value) : values.indexOf(value);
    remembered(curves, describeVariables(others) || "Mean", () => []).push([x, point]);
  }
  for (const curve of curves.values()) curve.sort(([a], [b]) => a - b);
  const axis: Axis = isNumeric ? { label: along } : { label: along, categories: values.map(String) };
  return { axis, curves };
}

function viewOf(metric: string, { axis, curves }: ReturnType<typeof layoutOf>, heading?: string): Required<View> {
  const traces: Record<string, Trace> = {};
  const series = [...curves].flatMap(([label, curve], colour): Series[] => {
    const estimates = curve.flatMap(([x, { metrics }]) => (metrics[metric] ? { x, ...metrics[metric] } : []));
    const [means, intervals] = [`${metric} ${colour}`, `${metric} ${colour} interval`];
    traces[means] = traceOf(estimates.map(({ x, mean }) => [x, mean]));
    traces[intervals] = traceOf(
      estimates.flatMap(({ x, low, high }) =>
        low === null || high === null ? [] : [[x, low] as const, [x, high] as const],
      ),
    );
    return [
      { label, trace: means, style: "curve", colour },
      { label: `${label}, interval`, trace: intervals, style: "spans", colour, isInLegend: false },
    ];
  });
  const unit = UNITS[unitOf(metric) ?? ""];
  const y: Axis = { label: heading ?? metric.split(".").slice(-2).join("."), unit };
  return { label: metric, traces, figures: [{ title: heading ?? metric, x: axis, y, series }] };
}

export function sweepReport(name: string, result: SweepResult): Report {
  const { points } = result;
  const layout = layoutOf(points);
  const metrics = [...new Set(points.flatMap(({ metrics }) => Object.keys(metrics)))];
  const headlines = HEADLINES.flatMap(([heading, metric]) =>
    metrics.includes(metric) ? viewOf(metric, layout, heading) : [],
  );
  return {
    title: `Study of ${name}`,
    verdict: sweepVerdict(result),
    warnings: remarksOn(result).map((remark) => remark.replace(/^warning: /, "")),
    summary: summariseSweep(result).join("\n"),
    sections: [
      {
        title: "The server",
        note: "Means over the repetitions. The upright bars are their 95 % intervals, where the runs differ.",
        figures: headlines.flatMap(({ figures }) => figures),
        traces: Object.assign({}, ...headlines.map(({ traces }) => traces)),
      },
      {
        title: "Any metric",
        note: "The names are those of points.csv.",
        figures: [],
        traces: {},
        menu: { label: "Metric", views: metrics.map((metric) => viewOf(metric, layout)) },
      },
    ],
  };
}
