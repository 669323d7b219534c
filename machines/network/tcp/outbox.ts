import { Queue } from "../../core/containers/queue.ts";
import type { Parcel, Stretch } from "../../protocol/link.ts";
import type { Message } from "../../protocol/message.ts";

export interface Load extends Stretch {
  readonly parcels: readonly Parcel[];
}

/** What a sender has yet to send, or to send again, and how much is in flight. */
export class Outbox {
  inFlightBits = 0;
  flights = 0;
  /** The last message so far was the connection's last. */
  isClosing = false;
  private readonly parcels = new Queue<Parcel>();
  /** These go before new data. */
  private readonly lost: Load[] = [];
  private sent = 0;
  private end = 0;
  private count = 0;

  /** The most that the next flight could hold. */
  get nextBits(): number {
    const [again] = this.lost;
    return again ? again.end - again.start : this.end - this.sent;
  }

  add(message: Message, length: number, closes: boolean): void {
    this.end += Math.ceil(length);
    this.isClosing = closes;
    this.parcels.push({ message, number: this.count++, end: this.end, closes });
  }

  addAgain(load: Load): void {
    this.lost.splice(this.lost.findLastIndex(({ start }) => start < load.start) + 1, 0, load);
  }

  take(bits: number): Load {
    const again = this.lost.shift();
    if (again) {
      const [end, { parcels }] = [again.start + bits, again];
      if (end < again.end)
        this.lost.unshift({ start: end, end: again.end, parcels: parcels.filter((one) => one.end > end) });
      return { start: again.start, end, parcels: parcels.filter((one) => one.end <= end) };
    }
    const [start, parcels]: [number, Parcel[]] = [this.sent, []];
    this.sent += bits;
    while ((this.parcels.peek()?.end ?? Infinity) <= this.sent) parcels.push(this.parcels.shift() as Parcel);
    return { start, end: this.sent, parcels };
  }

  toJSON(): string {
    return `${this.parcels.length} messages waiting, ${this.flights} flights out`;
  }
}
