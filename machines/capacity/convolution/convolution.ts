import { type RoundDemand, totalOf, withinBudget } from "../demand.ts";
import { type Grid, type Spectrum, spectrumOf } from "./spectrum.ts";
import { type Tilted, tiltTowards } from "./tilt.ts";

interface Factor {
  readonly spectrum: Spectrum;
  readonly count: number;
}

const MOST_CELLS = 2 ** 19;
/** The grid holds all but e^-30 of the tilted sum. What lies outside wraps around, and can only add to the tail. */
const LOG_TAIL = 30;

const LOG_NEGLIGIBLE = -45;

/**
 * P(demand > budget), by convolving the streams' histograms. An FFT is exact only to about 1e-16 of the largest cell,
 * so the histograms are first tilted until the budget lies in the thick of their sum, and the tilt is taken out after.
 */
export function overloadProbability(demand: RoundDemand): number {
  const peak = totalOf(demand, "peak");
  if (withinBudget(peak, demand)) return 0;
  if (!withinBudget(totalOf(demand, "least"), demand)) return 1;

  const slack = peak - demand.budgetBits;
  const varying = demand.terms.filter(({ distribution, count }) => count > 0 && distribution.least < distribution.peak);
  const varyingDemand = { ...demand, terms: varying };
  const target = totalOf(varyingDemand, "peak") - slack;
  const grid = gridFor(varyingDemand, tiltTowards(varying, target), target);
  const factors = varying.map(({ distribution, count }) => ({ spectrum: spectrumOf(distribution, grid), count }));
  const meanCell = factors.reduce((sum, { spectrum, count }) => sum + count * spectrum.meanCell, 0);

  const lastCell = Math.floor((peak - totalOf(demand, "least")) / grid.cellBits);
  const first = Math.max(0, Math.min(Math.round(meanCell) - grid.cells / 2, lastCell + 1 - grid.cells));
  const end = Math.min(first + grid.cells, Math.ceil((slack / grid.cellBits) * (1 - 1e-12)));
  // Among very many streams the grid's rounding adds up, and the bound is then the closer of the two.
  return end > first ? Math.min(bernsteinBound(demand), Math.max(0, massBetween(factors, grid, first, end))) : 0;
}

function gridFor(demand: RoundDemand, { tilt, mean, variance }: Tilted, target: number): Grid {
  const draws = demand.terms.reduce((sum, term) => sum + term.count, 0);
  const widest = Math.max(...demand.terms.map(({ distribution }) => distribution.peak - distribution.least));
  const jump = (LOG_TAIL * widest) / 3;
  const bernstein = jump + Math.sqrt(jump ** 2 + 2 * LOG_TAIL * variance);
  const span = Math.min(
    2 * Math.max(bernstein, 1.5 * (target - mean)),
    totalOf(demand, "peak") - totalOf(demand, "least"),
  );
  // Rounding moves the sum up by half a cell a draw. That stays small beside both its mean and its spread.
  const wanted =
    Math.min(totalOf(demand, "mean") / (demand.isSampled ? 125 : 1000), Math.sqrt(totalOf(demand, "variance")) / 4) /
    draws;
  const cellBits = Math.max(2 ** Math.floor(Math.log2(wanted)), 2 ** Math.ceil(Math.log2(span / (MOST_CELLS - 2))));
  return { tilt, cellBits, cells: 2 ** Math.max(4, Math.ceil(Math.log2(span / cellBits + 2))) };
}

/**
 * The untilted chance of cells `first` to `end`. The inverse transform and the sum over cells together are a geometric
 * series for each frequency, and among many streams nearly all frequencies have died out.
 */
function massBetween(factors: readonly Factor[], { cells, tilt, cellBits }: Grid, first: number, end: number): number {
  const growth = tilt * cellBits;
  const logMass = factors.reduce((sum, { spectrum, count }) => sum + count * spectrum.logMass, 0);
  const [atFirst, atEnd] = [Math.exp(logMass + growth * first), Math.exp(logMass + growth * end)];
  let mass =
    growth < 1e-12 ? atFirst * (end - first) : (atEnd * -Math.expm1(growth * (first - end))) / Math.expm1(growth);
  for (let bin = 1; bin <= cells / 2; bin++) {
    let logMagnitude = 0;
    for (let index = 0; index < factors.length && logMagnitude > LOG_NEGLIGIBLE; index++) {
      const { spectrum, count } = factors[index] as Factor;
      logMagnitude += count * (spectrum.logMagnitude[bin] as number);
    }
    if (logMagnitude <= LOG_NEGLIGIBLE) continue;
    const phase = factors.reduce((sum, { spectrum, count }) => sum + count * (spectrum.phase[bin] as number), 0);
    const angleAt = (cell: number) => (2 * Math.PI * ((bin * cell) % cells)) / cells;
    const [start, stop, step] = [phase + angleAt(first), phase + angleAt(end), angleAt(1)];
    const top = [
      atEnd * Math.cos(stop) - atFirst * Math.cos(start),
      atEnd * Math.sin(stop) - atFirst * Math.sin(start),
    ] as const;
    const bottom = [
      Math.expm1(growth) * Math.cos(step) - 2 * Math.sin(step / 2) ** 2,
      Math.exp(growth) * Math.sin(step),
    ] as const;
    const series = (top[0] * bottom[0] + top[1] * bottom[1]) / (bottom[0] ** 2 + bottom[1] ** 2);
    mass += (bin < cells / 2 ? 2 : 1) * Math.exp(logMagnitude) * series;
  }
  return mass / cells;
}

/** Never below the true tail, and far cheaper. */
export function bernsteinBound(demand: RoundDemand): number {
  const margin = demand.budgetBits - totalOf(demand, "mean");
  if (margin <= 0) return 1;
  const excess = Math.max(0, ...demand.terms.map(({ distribution }) => distribution.peak - distribution.mean));
  return Math.exp(-(margin ** 2) / (2 * totalOf(demand, "variance") + (2 * excess * margin) / 3));
}
