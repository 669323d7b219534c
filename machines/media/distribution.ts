import { toSeconds } from "../core/units.ts";
import type { Film } from "./film.ts";
import type { RateHistogram } from "./film-spec.ts";

/** A histogram of sizes in bits. Each cell stands at the largest size in it; the moments are exact. */
export interface Distribution {
  readonly sizes: Float64Array;
  readonly shares: Float64Array;
  readonly least: number;
  readonly peak: number;
  readonly mean: number;
  readonly variance: number;
}

/** The sum of `count` independent draws. */
export interface Term {
  readonly distribution: Distribution;
  readonly count: number;
}

/** Rounding a size up by at most this share of the mean costs far less than 1 % of the streams. */
const CELL_PER_MEAN = 1 / 2000;

/** The size of `blocks` consecutive blocks, anywhere in the film. */
export function sizeOfRun(film: Film, blocks: number): Term {
  return film.histogram
    ? { distribution: blockFrom(film.histogram, toSeconds(film.blockDuration)), count: blocks }
    : { distribution: runsOf(film, blocks), count: 1 };
}

export function peakOfRun(film: Film, blocks: number): number {
  if (film.histogram) {
    const { cells, cellBitRate } = film.histogram;
    const topRate = (cells.findLastIndex((share) => share > 0) + 1) * cellBitRate;
    return Math.ceil(topRate * toSeconds(film.blockDuration)) * blocks;
  }
  let peak = 0;
  for (let first = 0; first < film.blocks; first++) peak = Math.max(peak, film.bitsOf(first, blocks));
  return peak;
}

export function scaled(distribution: Distribution, factor: number): Distribution {
  const { sizes, shares, least, peak, mean, variance } = distribution;
  return {
    sizes: sizes.map((size) => size * factor),
    shares,
    least: least * factor,
    peak: peak * factor,
    mean: mean * factor,
    variance: variance * factor ** 2,
  };
}

/** Of equally likely sizes. `worst` is one that could occur, though it was not among them. */
export function distributionOf(sizes: readonly number[] | Float64Array, worst?: number): Distribution {
  let [total, variance] = [0, 0];
  for (const size of sizes) total += size;
  const mean = total / sizes.length;
  const cells = new Cells(mean);
  for (const size of sizes) {
    cells.add(size, 1 / sizes.length);
    variance += (size - mean) ** 2 / sizes.length;
  }
  if (worst !== undefined) cells.add(worst, 1 / sizes.length ** 2);
  return cells.distribution(variance);
}

const runsOf = (film: Film, blocks: number) =>
  distributionOf(new Float64Array(film.blocks).map((_, first) => film.bitsOf(first, blocks)));

function blockFrom({ cells: shares, cellBitRate }: RateHistogram, seconds: number): Distribution {
  const width = cellBitRate * seconds;
  const mean = shares.reduce((sum, share, cell) => sum + share * (cell + 0.5) * width, 0);
  const variance = shares.reduce(
    (sum, share, cell) => sum + share * ((cell + 0.5) * width - mean) ** 2,
    width ** 2 / 12,
  );
  const cells = new Cells(mean);
  const steps = Math.ceil(width / (mean * CELL_PER_MEAN));
  shares.forEach((share, cell) => {
    for (let step = 1; share > 0 && step <= steps; step++) cells.add((cell + step / steps) * width, share / steps);
  });
  return cells.distribution(variance);
}

class Cells {
  private readonly cells = new Map<number, { size: number; share: number }>();
  private readonly mean: number;
  private readonly width: number;

  constructor(mean: number) {
    this.mean = mean;
    this.width = mean * CELL_PER_MEAN || 1;
  }

  add(size: number, share: number): void {
    const index = Math.floor(size / this.width);
    const cell = this.cells.get(index);
    if (!cell) {
      this.cells.set(index, { size, share });
      return;
    }
    cell.size = Math.max(cell.size, size);
    cell.share += share;
  }

  distribution(variance: number): Distribution {
    const cells = [...this.cells.values()].sort((a, b) => a.size - b.size);
    const sizes = Float64Array.from(cells, (cell) => cell.size);
    const shares = Float64Array.from(cells, (cell) => cell.share);
    return { sizes, shares, least: sizes[0] as number, peak: sizes.at(-1) as number, mean: this.mean, variance };
  }
}
