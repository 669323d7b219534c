import type { Percentiles } from "./statistics.ts";

const CELLS_PER_E = 50;
const SMALLEST = 1e-9;

/** Percentiles of any number of positive values in little memory: each cell is 2 % wider than the one before. */
export class LogHistogram {
  private readonly cells = new Map<number, number>();
  private count = 0;
  private sum = 0;
  private max = 0;

  add(value: number): void {
    const cell = value < SMALLEST ? 0 : 1 + Math.floor(CELLS_PER_E * Math.log(value / SMALLEST));
    this.cells.set(cell, (this.cells.get(cell) ?? 0) + 1);
    this.count++;
    this.sum += value;
    this.max = Math.max(this.max, value);
  }

  get mean(): number {
    return this.count === 0 ? 0 : this.sum / this.count;
  }

  percentiles(): Percentiles | null {
    const { count, sum, max } = this;
    if (count === 0) return null;
    const cells = [...this.cells].sort(([a], [b]) => a - b);
    const at = (percent: number) => {
      let below = 0;
      const [cell = 0] =
        cells.find(([, values]) => {
          below += values;
          return below >= (percent * count) / 100;
        }) ?? [];
      return cell === 0 ? 0 : Math.min(max, SMALLEST * Math.exp(cell / CELLS_PER_E));
    };
    return { count, mean: sum / count, p50: at(50), p90: at(90), p95: at(95), p99: at(99), max };
  }
}
