import FFT from "fft.js";
import { remembered } from "../../containers/remembered.ts";
import type { Distribution, Term } from "../../media/distribution.ts";
import { type RoundDemand, totalOf, withinBudget } from "./demand.ts";
import { type Tilted, tiltTowards } from "./tilt.ts";

/** Sizes are counted down from their peak in whole cells, which rounds them up and keeps the peak exact. */
interface Grid {
  readonly tilt: number;
  readonly cellBits: number;
  readonly cells: number;
}

interface Spectrum {
  readonly grid: Grid;
  readonly logMagnitude: Float64Array;
  readonly phase: Float64Array;
  readonly logMass: number;
  readonly meanCell: number;
}

const MOST_CELLS = 2 ** 19;
/** The grid holds all but e^-30 of the tilted sum. What lies outside wraps around, and can only add to the tail. */
const LOG_TAIL = 30;

const transforms = new Map<number, FFT>();
const latestSpectra = new WeakMap<Distribution, Spectrum[]>();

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
  const { shares, logMass, meanCell } = convolve(varying, grid);

  const lastCell = Math.floor((peak - totalOf(demand, "least")) / grid.cellBits);
  const first = Math.max(0, Math.min(Math.round(meanCell) - grid.cells / 2, lastCell + 1 - grid.cells));
  const end = Math.min(first + grid.cells, Math.ceil((slack / grid.cellBits) * (1 - 1e-12)));
  let tail = 0;
  for (let cell = first; cell < end; cell++) {
    tail += (shares[2 * (cell % grid.cells)] as number) * Math.exp(logMass + grid.tilt * grid.cellBits * cell);
  }
  return Math.min(1, Math.max(0, tail));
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
  const wanted = Math.min(totalOf(demand, "mean") / 1000, Math.sqrt(totalOf(demand, "variance")) / 4) / draws;
  const cellBits = Math.max(2 ** Math.floor(Math.log2(wanted)), 2 ** Math.ceil(Math.log2(span / (MOST_CELLS - 2))));
  return { tilt, cellBits, cells: 2 ** Math.max(4, Math.ceil(Math.log2(span / cellBits + 2))) };
}

function convolve(terms: readonly Term[], grid: Grid) {
  const bins = grid.cells / 2 + 1;
  const logMagnitude = new Float64Array(bins);
  const phase = new Float64Array(bins);
  let [logMass, meanCell] = [0, 0];
  for (const { distribution, count } of terms) {
    const spectrum = spectrumOf(distribution, grid);
    logMass += count * spectrum.logMass;
    meanCell += count * spectrum.meanCell;
    for (let bin = 0; bin < bins; bin++) {
      (logMagnitude[bin] as number) += count * (spectrum.logMagnitude[bin] as number);
      (phase[bin] as number) += count * (spectrum.phase[bin] as number);
    }
  }
  const product = new Float64Array(2 * grid.cells);
  for (let bin = 0; bin < bins; bin++) {
    if ((logMagnitude[bin] as number) < -60) continue;
    const magnitude = Math.exp(logMagnitude[bin] as number);
    product[2 * bin] = magnitude * Math.cos(phase[bin] as number);
    product[2 * bin + 1] = magnitude * Math.sin(phase[bin] as number);
  }
  const shares = new Float64Array(2 * grid.cells);
  transformOf(grid).completeSpectrum(product);
  transformOf(grid).inverseTransform(shares, product);
  return { shares, logMass, meanCell };
}

const transformOf = ({ cells }: Grid) => remembered(transforms, cells, () => new FFT(cells));

function spectrumOf(distribution: Distribution, grid: Grid): Spectrum {
  const latest = latestSpectra.get(distribution) ?? [];
  const sameGrid = ({ grid: other }: Spectrum) =>
    other.tilt === grid.tilt && other.cellBits === grid.cellBits && other.cells === grid.cells;
  const spectrum = latest.find(sameGrid) ?? transform(distribution, grid);
  latestSpectra.set(distribution, [spectrum, ...latest.filter((other) => other !== spectrum)].slice(0, 2));
  return spectrum;
}

function transform({ sizes, shares, peak }: Distribution, grid: Grid): Spectrum {
  const tilted = new Float64Array(grid.cells);
  let [mass, moment] = [0, 0];
  sizes.forEach((size, index) => {
    const cell = Math.floor((peak - size) / grid.cellBits);
    const weight = (shares[index] as number) * Math.exp(-grid.tilt * grid.cellBits * cell);
    (tilted[cell % grid.cells] as number) += weight;
    mass += weight;
    moment += weight * cell;
  });
  const complex = new Float64Array(2 * grid.cells);
  transformOf(grid).realTransform(complex, tilted);
  const logMagnitude = new Float64Array(grid.cells / 2 + 1);
  const phase = new Float64Array(logMagnitude.length);
  for (let bin = 0; bin < phase.length; bin++) {
    const real = (complex[2 * bin] as number) / mass;
    const imaginary = (complex[2 * bin + 1] as number) / mass;
    logMagnitude[bin] = Math.log(real * real + imaginary * imaginary) / 2;
    phase[bin] = Math.atan2(imaginary, real);
  }
  return { grid, logMagnitude, phase, logMass: Math.log(mass), meanCell: moment / mass };
}
