import type { Trace } from "./data.ts";

export const short = (value: number): number => Number(value.toPrecision(4));

/** A series of bounded size. It keeps the lowest and highest point of each stretch of x, and so every peak. */
export class Downsampled {
  private readonly most: number;
  private x: number[] = [];
  private y: number[] = [];

  constructor(most: number) {
    this.most = most;
  }

  /** In the order of x. */
  add(x: number, y: number): void {
    this.x.push(x);
    this.y.push(y);
    if (this.x.length >= 3 * this.most) this.thin();
  }

  trace(): Trace {
    if (this.x.length > this.most) this.thin();
    return { x: this.x.map((x) => Number(x.toFixed(3))), y: this.y.map(short) };
  }

  private thin(): void {
    const { x, y } = this;
    const xAt = (index: number) => x[index] as number;
    const yAt = (index: number) => y[index] as number;
    const last = x.length - 1;
    const stretches = Math.floor(this.most / 2) - 1;
    const width = (xAt(last) - xAt(0)) / stretches || 1;
    const stretchOf = (index: number) => Math.min(stretches - 1, Math.floor((xAt(index) - xAt(0)) / width));
    const kept = [0];
    for (let index = 1; index < last; ) {
      const stretch = stretchOf(index);
      let [lowest, highest] = [index, index];
      for (; index < last && stretchOf(index) === stretch; index++) {
        if (yAt(index) < yAt(lowest)) lowest = index;
        if (yAt(index) >= yAt(highest)) highest = index;
      }
      kept.push(Math.min(lowest, highest));
      if (lowest !== highest) kept.push(Math.max(lowest, highest));
    }
    kept.push(last);
    [this.x, this.y] = [kept.map(xAt), kept.map(yAt)];
  }
}

/** The series that have points, by name. */
export const tracesOf = (series: Readonly<Record<string, Downsampled>>): Record<string, Trace> =>
  Object.fromEntries(
    Object.entries(series)
      .map(([name, downsampled]) => [name, downsampled.trace()] as const)
      .filter(([, { x }]) => x.length > 0),
  );

export const traceOf = (points: readonly (readonly [x: number, y: number])[]): Trace => ({
  x: points.map(([x]) => x),
  y: points.map(([, y]) => y),
});
