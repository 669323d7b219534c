import type { Nanos } from "../../machines/core/units.ts";

export interface Timed {
  /** Breaks ties in time: the order of scheduling. */
  order: number;
  /** Its number while it is in the heap, or -1. */
  ticket: number;
}

/** A slot holds a time, an order and a ticket. */
const WIDTH = 3;

/** A binary heap that a cancelled timer really leaves. It sorts numbers in one array, and so never has to visit the items. */
export class Heap<Item extends Timed> {
  size = 0;
  private slots = new Float64Array(16 * WIDTH);
  /** By ticket. */
  private readonly items: (Item | undefined)[] = [];
  private readonly slotOf: number[] = [];
  private readonly freeTickets: number[] = [];

  get firstTime(): Nanos {
    return this.size > 0 ? this.timeAt(0) : Infinity;
  }

  get first(): Item | undefined {
    return this.size > 0 ? this.items[this.ticketAt(0)] : undefined;
  }

  add(item: Item, at: Nanos): void {
    if (this.size * WIDTH === this.slots.length) {
      const slots = new Float64Array(2 * this.slots.length);
      slots.set(this.slots);
      this.slots = slots;
    }
    item.ticket = this.freeTickets.pop() ?? this.items.length;
    this.items[item.ticket] = item;
    this.slotOf[item.ticket] = this.size;
    this.rise(this.size++, at, item.order, item.ticket);
  }

  remove(item: Item): void {
    const slot = this.slotOf[item.ticket] as number;
    const last = --this.size;
    this.items[item.ticket] = undefined;
    this.freeTickets.push(item.ticket);
    item.ticket = -1;
    if (slot !== last) this.rise(this.sink(slot), this.timeAt(last), this.orderAt(last), this.ticketAt(last));
  }

  private timeAt(slot: number): Nanos {
    return this.slots[WIDTH * slot] as number;
  }

  private orderAt(slot: number): number {
    return this.slots[WIDTH * slot + 1] as number;
  }

  private ticketAt(slot: number): number {
    return (this.slots[WIDTH * slot + 2] as number) | 0;
  }

  private precedes(at: Nanos, order: number, slot: number): boolean {
    return at < this.timeAt(slot) || (at === this.timeAt(slot) && order < this.orderAt(slot));
  }

  /** Moves the hole at `slot` down to a leaf, which takes one comparison a level where placing an item takes two. */
  private sink(slot: number): number {
    let hole = slot;
    for (let child = 2 * hole + 1; child < this.size; child = 2 * hole + 1) {
      if (child + 1 < this.size) {
        const left = this.timeAt(child);
        const right = this.timeAt(child + 1);
        // Adding the comparison spares a branch that the processor could not predict.
        child += left === right ? +(this.orderAt(child + 1) < this.orderAt(child)) : +(right < left);
      }
      this.put(hole, this.timeAt(child), this.orderAt(child), this.ticketAt(child));
      hole = child;
    }
    return hole;
  }

  private rise(slot: number, at: Nanos, order: number, ticket: number): void {
    let hole = slot;
    for (let parent = (hole - 1) >> 1; hole > 0 && this.precedes(at, order, parent); parent = (hole - 1) >> 1) {
      this.put(hole, this.timeAt(parent), this.orderAt(parent), this.ticketAt(parent));
      hole = parent;
    }
    this.put(hole, at, order, ticket);
  }

  private put(slot: number, at: Nanos, order: number, ticket: number): void {
    this.slots[WIDTH * slot] = at;
    this.slots[WIDTH * slot + 1] = order;
    this.slots[WIDTH * slot + 2] = ticket;
    this.slotOf[ticket] = slot;
  }
}
