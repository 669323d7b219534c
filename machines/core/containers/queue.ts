/** First in, first out, in constant time however long it grows. */
export class Queue<Item> {
  private slots: (Item | undefined)[] = [undefined, undefined, undefined, undefined];
  private head = 0;
  private count = 0;

  get length(): number {
    return this.count;
  }

  /** The item `index` places behind the oldest. */
  peek(index = 0): Item | undefined {
    return index < this.count ? this.slots[(this.head + index) & (this.slots.length - 1)] : undefined;
  }

  push(item: Item): void {
    if (this.count === this.slots.length) this.grow();
    this.slots[(this.head + this.count++) & (this.slots.length - 1)] = item;
  }

  shift(): Item | undefined {
    if (this.count === 0) return undefined;
    const item = this.slots[this.head];
    this.slots[this.head] = undefined;
    this.head = (this.head + 1) & (this.slots.length - 1);
    this.count--;
    return item;
  }

  *[Symbol.iterator](): Iterator<Item> {
    for (let index = 0; index < this.count; index++) yield this.peek(index) as Item;
  }

  /** Empties the queue, oldest first. */
  drain(): Item[] {
    return Array.from({ length: this.count }, () => this.shift() as Item);
  }

  private grow(): void {
    this.slots = Array.from({ length: this.slots.length * 2 }, (_, index) => this.peek(index));
    this.head = 0;
  }

  toJSON(): string {
    return `${this.count} queued`;
  }
}
