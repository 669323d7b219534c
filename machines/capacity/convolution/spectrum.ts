import FFT from "fft.js";
import { remembered } from "../../core/containers/remembered.ts";
import type { Distribution } from "../../media/distribution.ts";

/** Sizes are counted down from their peak in whole cells, which rounds them up and keeps the peak exact. */
export interface Grid {
  readonly tilt: number;
  readonly cellBits: number;
  readonly cells: number;
}

/** The Fourier transform of one tilted histogram, normalised by its mass. */
export interface Spectrum {
  readonly grid: Grid;
  readonly logMagnitude: Float64Array;
  readonly phase: Float64Array;
  readonly logMass: number;
  readonly meanCell: number;
}

const transforms = new Map<number, FFT>();
const latestSpectra = new WeakMap<Distribution, Spectrum[]>();

const transformOf = ({ cells }: Grid) => remembered(transforms, cells, () => new FFT(cells));

/** The last two are kept: the grid seldom changes from one admission to the next. */
export function spectrumOf(distribution: Distribution, grid: Grid): Spectrum {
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
