import type { Nanos } from "../../machines/units.ts";

export interface Timed {
  at: Nanos;
  /** Breaks ties in time: the order of scheduling. */
  order: number;
  /** Its place in the heap, or -1. */
  slot: number;
}

/** A binary heap whose items know their place, so that a cancelled timer really leaves it. */
export class Heap<Item extends Timed> {
  private readonly items: Item[] = [];
  /** Each item's time and order, side by side, so that comparing does not have to visit the items. */
  private keys = new Float64Array(64);

  get size(): number {
    return this.items.length;
  }

  get first(): Item | undefined {
    return this.items[0];
  }

  get firstTime(): Nanos {
    return this.items.length > 0 ? (this.keys[0] as number) : Infinity;
  }

  add(item: Item): void {
    if (2 * this.items.push(item) > this.keys.length) {
      const keys = new Float64Array(2 * this.keys.length);
      keys.set(this.keys);
      this.keys = keys;
    }
    this.rise(item, this.items.length - 1);
  }

  remove(item: Item): void {
    const last = this.items.pop() as Item;
    const { slot } = item;
    item.slot = -1;
    if (last !== item) this.rise(last, this.sink(slot));
  }

  private precedes(at: Nanos, order: number, slot: number): boolean {
    const other = this.keys[2 * slot] as number;
    return at < other || (at === other && order < (this.keys[2 * slot + 1] as number));
  }

  /** Moves the hole at `slot` down to a leaf, which takes one comparison a level where placing an item takes two. */
  private sink(slot: number): number {
    const { items, keys } = this;
    let hole = slot;
    for (let child = 2 * hole + 1; child < items.length; child = 2 * hole + 1) {
      const right = child + 1;
      if (right < items.length && this.precedes(keys[2 * right] as number, keys[2 * right + 1] as number, child))
        child = right;
      this.move(child, hole);
      hole = child;
    }
    return hole;
  }

  private rise(item: Item, slot: number): void {
    const { at, order } = item;
    let hole = slot;
    for (let parent = (hole - 1) >> 1; hole > 0 && this.precedes(at, order, parent); parent = (hole - 1) >> 1) {
      this.move(parent, hole);
      hole = parent;
    }
    this.put(item, hole, at, order);
  }

  private move(from: number, to: number): void {
    this.put(this.items[from] as Item, to, this.keys[2 * from] as number, this.keys[2 * from + 1] as number);
  }

  private put(item: Item, slot: number, at: Nanos, order: number): void {
    this.items[slot] = item;
    this.keys[2 * slot] = at;
    this.keys[2 * slot + 1] = order;
    item.slot = slot;
  }
}
