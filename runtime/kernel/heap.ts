import type { Nanos } from "../../machines/units.ts";

export interface Timed {
  at: Nanos;
  /** Breaks ties in time: the order of scheduling. */
  order: number;
  /** Its place in the heap, or -1. */
  slot: number;
}

const precedes = (a: Timed, b: Timed) => a.at < b.at || (a.at === b.at && a.order < b.order);

/** A binary heap whose items know their place, so that a cancelled timer really leaves it. */
export class Heap<Item extends Timed> {
  private readonly items: Item[] = [];

  get size(): number {
    return this.items.length;
  }

  get first(): Item | undefined {
    return this.items[0];
  }

  add(item: Item): void {
    this.items.push(item);
    this.rise(item, this.items.length - 1);
  }

  remove(item: Item): void {
    const last = this.items.pop() as Item;
    const { slot } = item;
    item.slot = -1;
    if (last !== item) this.rise(last, this.sink(slot));
  }

  /** Moves the hole at `slot` down to a leaf, which takes one comparison a level where placing an item takes two. */
  private sink(slot: number): number {
    const { items } = this;
    let hole = slot;
    for (let child = 2 * hole + 1; child < items.length; child = 2 * hole + 1) {
      if (child + 1 < items.length && precedes(items[child + 1] as Item, items[child] as Item)) child++;
      this.put(items[child] as Item, hole);
      hole = child;
    }
    return hole;
  }

  private rise(item: Item, slot: number): void {
    let hole = slot;
    while (hole > 0) {
      const parent = (hole - 1) >> 1;
      if (!precedes(item, this.items[parent] as Item)) break;
      this.put(this.items[parent] as Item, hole);
      hole = parent;
    }
    this.put(item, hole);
  }

  private put(item: Item, slot: number): void {
    this.items[slot] = item;
    item.slot = slot;
  }
}
