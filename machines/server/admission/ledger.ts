import { present } from "../../chart.ts";
import { remembered } from "../../containers/remembered.ts";
import type { StreamId } from "../../protocol/message.ts";
import { type Limits, type Load, memoryOf, type Resource, shortage, withStreams } from "./load.ts";
import type { Price } from "./price.ts";

const MOST_VERDICTS = 10_000;

/** The reservations in force. */
export class Ledger {
  private readonly limits: Limits;
  private readonly reservations = new Map<StreamId, Price>();
  private load: Load = new Map();
  private readonly priceNumbers = new Map<Price, number>();
  /** A busy server meets the same few loads again and again, and a verdict near the limit costs a convolution. */
  private readonly verdicts = new Map<string, Resource | "fits">();

  constructor(limits: Limits) {
    this.limits = limits;
  }

  get streams(): number {
    return this.reservations.size;
  }

  get memoryBits(): number {
    return memoryOf(this.load);
  }

  /** What one more stream at this price would run short of. */
  verdictOn(price: Price): Resource | "fits" {
    const load = withStreams(this.load, price, 1);
    if (this.verdicts.size >= MOST_VERDICTS) this.verdicts.clear();
    return remembered(this.verdicts, this.nameOf(load), () => shortage(load, this.limits) ?? "fits");
  }

  reserve(streamId: StreamId, price: Price): void {
    if (this.reservations.has(streamId)) throw new Error(`stream ${streamId} holds a reservation already`);
    this.reservations.set(streamId, price);
    this.load = withStreams(this.load, price, 1);
  }

  free(streamId: StreamId): void {
    const price = present(this.reservations.get(streamId), `reservation for stream ${streamId}`);
    this.reservations.delete(streamId);
    this.load = withStreams(this.load, price, -1);
  }

  private nameOf(load: Load): string {
    const numberOf = (price: Price) => remembered(this.priceNumbers, price, () => this.priceNumbers.size);
    return [...load]
      .map(([price, streams]) => `${numberOf(price)}×${streams}`)
      .sort()
      .join();
  }

  toJSON() {
    return { streams: this.streams, memoryBits: this.memoryBits };
  }
}
