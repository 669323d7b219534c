import type { Percentiles } from "./statistics.ts";

const CELLS_PER_E = 50;
const SMALLEST = 1e-9;

/** Percentiles of any number of positive values in little memory: each cell is 2 % wider than the one before. */
export class LogHistogram {
  /** Only those from `first` on, as far as they are needed. */
  private cells = new Float64Array(0);
  private first = 0;
  private count = 0;
  private sum = 0;
  private max = 0;

  add(value: number): void {
    const cell = value < SMALLEST ? 0 : 1 + Math.floor(CELLS_PER_E * Math.log(value / SMALLEST));
    if (cell < this.first || cell >= this.first + this.cells.length) this.reach(cell);
    (this.cells[cell - this.first] as number)++;
    this.count++;
    this.sum += value;
    this.max = Math.max(this.max, value);
  }

  private reach(cell: number): void {
    const { cells, first } = this;
    const [from, to] =
      this.count === 0
        ? [cell, cell + 1]
        : [Math.min(first, cell - CELLS_PER_E), Math.max(first + cells.length, cell + CELLS_PER_E)];
    this.cells = new Float64Array(to - from);
    if (this.count > 0) this.cells.set(cells, first - from);
    this.first = from;
  }

  get mean(): number {
    return this.count === 0 ? 0 : this.sum / this.count;
  }

  percentiles(): Percentiles | null {
    const { count, sum, max } = this;
    if (count === 0) return null;
    const at = (percent: number) => {
      let below = 0;
      const cell =
        this.first +
        this.cells.findIndex((values) => {
          below += values;
          return below >= (percent * count) / 100;
        });
      return cell === 0 ? 0 : Math.min(max, SMALLEST * Math.exp(cell / CELLS_PER_E));
    };
    return { count, mean: sum / count, p50: at(50), p90: at(90), p95: at(95), p99: at(99), max };
  }
}
