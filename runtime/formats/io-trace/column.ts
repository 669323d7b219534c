/** A growing list of numbers outside the heap, which 20 million requests as objects would overfill. */
export class Column {
  private store = new Float64Array(1024);
  private count = 0;

  get values(): Float64Array {
    return this.store.subarray(0, this.count);
  }

  at(index: number): number {
    return this.store[index] as number;
  }

  set(index: number, value: number): void {
    this.store[index] = value;
  }

  push(value: number): void {
    if (this.count === this.store.length) {
      const full = this.store;
      this.store = new Float64Array(2 * full.length);
      this.store.set(full);
    }
    this.store[this.count++] = value;
  }
}
