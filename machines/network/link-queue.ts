import { present } from "../core/chart.ts";
import { Queue } from "../core/containers/queue.ts";
import type { Nanos } from "../core/units.ts";
import { SECOND } from "../core/units.ts";
import type { ToLink, Train } from "../protocol/link.ts";
import type { LinkSettings } from "./link-settings.ts";

export type Offer = Extract<ToLink, { type: "LNK_PACKET" | "LNK_FLIGHT" }>;

export interface Waiting {
  readonly offer: Offer;
  readonly arrivedAt: Nanos;
  startedAt: Nanos;
  /** For a train on the wire: when each of its packets has left. */
  leftAt: Nanos[] | undefined;
}

/** Idle times further back than this are forgotten. */
const MOST_GAPS = 64;

/** What waits for a link. The oldest is on the wire. */
export class LinkQueue {
  bits = 0;
  private readonly waiting = new Queue<Waiting>();
  private readonly link: Pick<LinkSettings, "rate" | "queueBits">;
  private readonly gaps = new Queue<{ readonly from: Nanos; readonly to: Nanos }>();
  /** When the last packet left, and when it had come. */
  private emptySince: Nanos = 0;
  private lastCameAt: Nanos = 0;

  constructor(link: Pick<LinkSettings, "rate" | "queueBits">) {
    this.link = link;
  }

  get length(): number {
    return this.waiting.length;
  }

  get oldest(): Waiting {
    return present(this.waiting.peek(), "packet");
  }

  get all(): Waiting[] {
    return [...this.waiting];
  }

  push(offer: Offer, now: Nanos, arrivedAt = now): void {
    if (this.length === 0 && this.link.queueBits < Infinity) {
      this.gaps.push({ from: this.emptySince, to: now });
      if (this.gaps.length > MOST_GAPS) this.gaps.shift();
    }
    this.waiting.push({ offer, arrivedAt, startedAt: Infinity, leftAt: undefined });
    this.bits += offer.length;
  }

  /** When each packet of the oldest train leaves, if the link takes it as soon as it has come. */
  timetableOf({ packetBits, times }: Train, length: number): Nanos[] {
    const timeFor = (bits: number) => Math.floor((bits * SECOND) / this.link.rate);
    const [usual, last] = [timeFor(packetBits), timeFor(length - (times.length - 1) * packetBits)];
    let free = 0;
    return times.map((time, index) => {
      // A train is handed over when it is complete, so its first packets may have come before the last one that left.
      free =
        Math.max(free, time, time < this.lastCameAt ? 0 : this.emptySince) + (index + 1 < times.length ? usual : last);
      return free;
    });
  }

  shift(now: Nanos): Waiting {
    const { oldest } = this;
    this.waiting.shift();
    this.bits = this.length === 0 ? 0 : this.bits - oldest.offer.length;
    this.emptySince = now;
    this.lastCameAt = (oldest.offer.type === "LNK_PACKET" && oldest.offer.train?.times.at(-1)) || oldest.arrivedAt;
    return oldest;
  }

  /**
   * By how much the queue is too small for TCP. A flight comes in one piece here, where its frames would be spread over
   * the round trip. So only what the link could not have sent in the idle times of that round trip stands in the queue.
   * `arriving` counts as if it were there already.
   */
  overflowAt(now: Nanos, roundTrip: Nanos, arriving: number): number {
    const { rate, queueBits } = this.link;
    const bits = this.bits + arriving;
    if (bits <= queueBits) return 0;
    let spare =
      this.length === 0 ? Math.min(roundTrip, now - this.emptySince) : Math.max(0, now - this.oldest.startedAt);
    for (const { from, to } of this.gaps) spare += Math.max(0, to - Math.max(from, now - roundTrip));
    return Math.max(0, bits - (spare * rate) / SECOND - queueBits);
  }

  toJSON(): string {
    return `${this.length} queued`;
  }
}
