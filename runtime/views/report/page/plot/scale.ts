import uPlot from "uplot";
import type { Axis } from "../../data.ts";

export type Range = readonly [low: number, high: number];

type Unit = readonly [size: number, name: string];

const decimal = (size: number, name: string) =>
  ["", "k", "M", "G", "T"].map((prefix, power): Unit => [size * 1000 ** power, prefix + name]);

const UNITS: Record<NonNullable<Axis["unit"]>, readonly Unit[]> = {
  seconds: [
    [1e-6, "µs"],
    [1e-3, "ms"],
    [1, "s"],
  ],
  bits: decimal(8, "B"),
  bitRate: decimal(1, "bit/s"),
  share: [[0.01, "%"]],
  count: [[1, ""]],
};

const WHOLE_STEPS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9].flatMap((power) => [1, 2, 5].map((step) => step * 10 ** power));

const showTick = (value: number): string =>
  value !== 0 && Math.abs(value) < 0.001
    ? Number(value.toPrecision(3)).toExponential()
    : value.toLocaleString("en-US", { maximumSignificantDigits: 9 });

/** A range that holds the values and, unless it `isTight`, also 0, or 1 on a logarithmic axis. */
export function rangeOf(axis: Axis, values: readonly number[], isTight: boolean): Range {
  if (axis.categories) return [-0.5, axis.categories.length - 0.5];
  const drawn = axis.log ? values.filter((value) => value > 0) : values;
  if (drawn.every((value) => value === 0) && !isTight)
    return axis.log ? [0.1, 1] : [0, axis.unit === "bits" ? 8000 : 1];
  if (drawn.length === 0) return [0.1, 1];
  const low = drawn.reduce((a, b) => Math.min(a, b), isTight ? Infinity : Number(axis.log ?? 0));
  const high = drawn.reduce((a, b) => Math.max(a, b));
  if (axis.log) return [low / 1.6, high * 1.6];
  const margin = Math.max((high - low || Math.abs(high) || 1) * 0.06, axis.unit === "count" ? 0.5 : 0);
  return [low === 0 && !isTight && axis.unit !== "count" ? 0 : low - margin, high + margin];
}

/** An axis over a range, in the unit that keeps its ticks short. uPlot sees values in that unit. */
export class Scale {
  readonly range: Range;
  readonly size: number;
  private readonly axis: Axis;
  private readonly unitName: string;

  constructor(axis: Axis, range: Range) {
    const units = UNITS[axis.unit ?? "count"];
    [this.size, this.unitName] = units.findLast(([size]) => size <= range[1]) ?? (units[0] as Unit);
    this.axis = axis;
    this.range = range;
  }

  show(value: number): string {
    const { categories } = this.axis;
    return categories?.[value] ?? `${showTick(Number((value / this.size).toPrecision(6)))} ${this.unitName}`.trim();
  }

  scaleOptions(): uPlot.Scale {
    const [low, high] = this.range;
    return { time: false, distr: this.axis.log ? 3 : 1, range: () => [low / this.size, high / this.size] };
  }

  axisOptions(): uPlot.Axis {
    const { label, unit, log, categories } = this.axis;
    const font = `12px ${getComputedStyle(document.body).fontFamily}`;
    return {
      label: this.unitName ? `${label} (${this.unitName})` : label,
      font,
      labelFont: font,
      labelSize: 18,
      stroke: "#3d4752",
      grid: { stroke: "#e8ebef", width: 1 },
      ticks: { show: false },
      values: (_, ticks) => ticks.map((tick) => categories?.[tick] ?? showTick(tick)),
      ...((unit === "count" || categories) && { incrs: WHOLE_STEPS }),
      ...(log && { splits: (_plot, _axis, low, high) => decades(low, high), filter: (_, ticks) => ticks }),
    };
  }
}

function decades(low: number, high: number): number[] {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const powers = Array.from({ length: last - first + 1 }, (_, index) => last - index).reverse();
  const steps = powers.length > 4 ? [1] : [1, 2, 5];
  return powers
    .filter((power) => power % Math.ceil(powers.length / 9) === 0)
    .flatMap((power) => steps.map((step) => Number(`${step}e${power}`)))
    .filter((tick) => tick >= low && tick <= high);
}

export const pixels = (): number => uPlot.pxRatio;
