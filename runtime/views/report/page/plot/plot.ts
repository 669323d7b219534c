import uPlot from "uplot";
import type { Axis, Figure, Rule, Series, TimeMarks, Trace } from "../../data.ts";
import { type Point, painters, paintGlitches, paintRule } from "./marks.ts";
import { pixels, type Range, rangeOf, Scale } from "./scale.ts";

export interface Drawn extends Series, Trace {
  readonly stroke: string;
}

export interface PlotOptions {
  readonly figure: Figure;
  readonly series: readonly Drawn[];
  readonly width: number;
  /** All of the data, if absent. */
  readonly xRange: Range | undefined;
  readonly marks: TimeMarks | undefined;
  onZoom(range: Range | undefined): void;
  onPoint(text: string): void;
}

const MOST_LABELS = 4;
const TIME: Axis = { label: "Simulated time", unit: "seconds" };

function scalesOf({ figure, series, xRange }: PlotOptions): Record<"x" | "y", Scale> {
  const ruled = (axis: string) => (figure.rules ?? []).flatMap((rule) => (rule.axis === axis ? rule.at : []));
  const xAxis = figure.x === "time" ? TIME : figure.x;
  const [from, to] = xRange ?? rangeOf(xAxis, [...series.flatMap(({ x }) => x), ...ruled("x")], true);
  const shown = series.flatMap(({ x, y, style }) =>
    y.filter((_, index) => style === "spans" || ((x[index + 1] ?? to) >= from && (x[index - 1] ?? from) <= to)),
  );
  return {
    x: new Scale(xAxis, [from, to]),
    y: new Scale(figure.y, rangeOf(figure.y, [...shown, ...ruled("y")], false)),
  };
}

/** uPlot does the axes, the cursor and the drag. The marks are ours, since no two series share their x values. */
export function plot(target: HTMLElement, options: PlotOptions): uPlot {
  const { figure, series, width, marks, onZoom, onPoint } = options;
  const scales = scalesOf(options);
  const place = (chart: uPlot, axis: "x" | "y", value: number) => chart.valToPos(value / scales[axis].size, axis, true);
  let placed: Point[][] = [];

  function draw(chart: uPlot): void {
    const { ctx: context, bbox } = chart;
    const frame = { ...bbox, rowHeight: figure.y.unit === "count" ? place(chart, "y", 0) - place(chart, "y", 1) : 0 };
    const clipped = (paint: () => void, top = bbox.top) => {
      context.save();
      context.beginPath();
      context.rect(bbox.left, top, bbox.width, bbox.top + bbox.height - top);
      context.clip();
      paint();
      context.restore();
    };
    placed = series.map(({ x, y }) => x.map((value, at) => [place(chart, "x", value), place(chart, "y", y[at] ?? 0)]));
    for (const [index, { style, stroke }] of series.entries()) {
      clipped(() => {
        Object.assign(context, {
          strokeStyle: stroke,
          fillStyle: stroke,
          lineWidth: 1.5 * pixels(),
          lineJoin: "round",
        });
        painters[style](context, placed[index] ?? [], frame);
      });
    }
    const faults = (marks?.faults ?? []).map(
      ({ seconds, label }, index): Rule => ({ label: index < MOST_LABELS ? label : "", axis: "x", at: seconds }),
    );
    for (const [order, rule] of [...faults, ...(figure.rules ?? [])].entries())
      clipped(() => paintRule(context, rule, place(chart, rule.axis, rule.at), order, frame), 0);
    clipped(() => paintGlitches(context, marks?.glitches.map((seconds) => place(chart, "x", seconds)) ?? [], frame));
  }

  function describeNearest({ cursor: { left = -1, top = -1 }, bbox }: uPlot): string {
    if (left < 0) return "";
    const nearest = { distance: 40 * pixels(), text: "" };
    for (const [index, { label, x, y }] of series.entries()) {
      for (const [at, point] of (placed[index] ?? []).entries()) {
        const distance = Math.hypot(point[0] - bbox.left - left * pixels(), point[1] - bbox.top - top * pixels());
        if (distance >= nearest.distance) continue;
        nearest.distance = distance;
        nearest.text = `${label}: ${scales.y.show(y[at] ?? 0)} at ${scales.x.show(x[at] ?? 0)}`;
      }
    }
    return nearest.text;
  }

  function zoom(chart: uPlot): void {
    const { left, width } = chart.select;
    const valueAt = (position: number) => chart.posToVal(position, "x") * scales.x.size;
    if (width > 3 && valueAt(left + width) - valueAt(left) > 1e-6) onZoom([valueAt(left), valueAt(left + width)]);
  }

  const corners = (scale: Scale) => scale.range.map((value) => value / scale.size);
  const chart = new uPlot(
    {
      width,
      height: width > 800 ? 320 : 240,
      scales: { x: scales.x.scaleOptions(), y: scales.y.scaleOptions() },
      axes: [
        { ...scales.x.axisOptions(), size: 24, space: 70 },
        { ...scales.y.axisOptions(), size: 52 },
      ],
      // The first upright rule is labelled above the data.
      padding: [20, null, null, null],
      series: [{}, { paths: () => null, points: { show: false } }],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { x: true, setScale: false } },
      hooks: { draw: [draw], setSelect: [zoom], setCursor: [(moved) => onPoint(describeNearest(moved))] },
    },
    [corners(scales.x), corners(scales.y)],
    target,
  );
  chart.over.addEventListener("dblclick", () => onZoom(undefined));
  return chart;
}
