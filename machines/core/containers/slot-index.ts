const NONE = -1;

/** Numbered slots by a key, each key's in the order in which they were added. It allocates only to grow. */
export class SlotIndex {
  private keys = new Float64Array(32);
  /** Each bucket is a ring, through `next` and `previous`. */
  private firsts = new Int32Array(64).fill(NONE);
  private next = new Int32Array(32);
  private previous = new Int32Array(32);

  add(slot: number, key: number): void {
    while (slot >= this.keys.length) this.grow();
    const { firsts, next, previous } = this;
    const bucket = this.bucketOf(key);
    if (firsts[bucket] === NONE) firsts[bucket] = previous[slot] = slot;
    const first = firsts[bucket] as number;
    const last = previous[first] as number;
    this.keys[slot] = key;
    next[last] = previous[first] = slot;
    next[slot] = first;
    previous[slot] = last;
  }

  delete(slot: number): void {
    const { firsts, next, previous } = this;
    const bucket = this.bucketOf(this.keys[slot] as number);
    const after = next[slot] as number;
    const before = previous[slot] as number;
    next[before] = after;
    previous[after] = before;
    if (firsts[bucket] === slot) firsts[bucket] = after === slot ? NONE : after;
  }

  /** -1 if there is none. */
  oldestAt(key: number): number {
    const first = this.firsts[this.bucketOf(key)] as number;
    for (let slot = first; slot !== NONE; slot = this.next[slot] === first ? NONE : (this.next[slot] as number))
      if (this.keys[slot] === key) return slot;
    return NONE;
  }

  /** Offsets are mostly multiples of a large power of two, so all their bits must count. */
  private bucketOf(key: number): number {
    return (Math.imul((key | 0) ^ (key / 2 ** 20), 0x9e3779b1) >>> 11) & (this.firsts.length - 1);
  }

  private grow(): void {
    const { keys, firsts, next } = this;
    this.keys = new Float64Array(2 * keys.length);
    this.firsts = new Int32Array(4 * keys.length).fill(NONE);
    this.next = new Int32Array(2 * keys.length);
    this.previous = new Int32Array(2 * keys.length);
    for (const first of firsts)
      for (let slot = first; slot !== NONE; slot = next[slot] === first ? NONE : (next[slot] as number))
        this.add(slot, keys[slot] as number);
  }
}
