import type { Nanos } from "../../core/units.ts";
import type { Parcel } from "../../protocol/link.ts";
import type { Message } from "../../protocol/message.ts";

/** What a TCP receiver holds until all that comes before it is there. */
export class Reassembly {
  /** The last message that it handed over was the connection's last. */
  isClosed = false;
  /** Stretches beyond a hole: where each ends, by where it starts. */
  private readonly early = new Map<number, number>();
  private readonly parcels = new Map<number, { readonly parcel: Parcel; readonly at: Nanos }>();
  /** All bits up to here have come. */
  private whole = 0;
  private nextNumber = 0;
  private lastAt: Nanos = 0;

  get hasHole(): boolean {
    return this.early.size > 0;
  }

  addStretch(start: number, end: number): void {
    if (end > start) this.early.set(start, end);
    for (let next = this.early.get(this.whole); next !== undefined; next = this.early.get(this.whole)) {
      this.early.delete(this.whole);
      this.whole = next;
    }
  }

  /** `at` is when its last frame comes. */
  addParcel(parcel: Parcel, at: Nanos): void {
    this.parcels.set(parcel.number, { parcel, at });
  }

  /** Gives out the messages that are whole, in order, each with its time. */
  handOver(earliest: Nanos, deliver: (message: Message, at: Nanos) => void): void {
    for (
      let next = this.parcels.get(this.nextNumber);
      next && next.parcel.end <= this.whole;
      next = this.parcels.get(this.nextNumber)
    ) {
      this.parcels.delete(this.nextNumber++);
      this.lastAt = Math.max(this.lastAt, earliest, next.at);
      this.isClosed = next.parcel.closes;
      deliver(next.parcel.message, this.lastAt);
    }
  }

  toJSON(): string {
    return `${this.parcels.size} messages held`;
  }
}
