import { type Limits, type Load, memoryOf, type Resource, shortage, withStreams } from "../../capacity/load.ts";
import type { ServiceQuality } from "../../capacity/network-budget.ts";
import { type Price, type PriceList, priceList } from "../../capacity/stream-cost.ts";
import { present } from "../../core/chart.ts";
import { remembered } from "../../core/containers/remembered.ts";
import type { Film } from "../../media/film.ts";
import type { StreamId } from "../../protocol/message.ts";
import type { FileUse } from "../../protocol/operating-system.ts";

const MOST_VERDICTS = 10_000;

export interface Claim {
  readonly film: Film;
  readonly use: FileUse;
  readonly quality?: ServiceQuality;
}

/** The reservations in force. */
export class Ledger {
  private readonly limits: Limits;
  private readonly prices: PriceList;
  private readonly reservations = new Map<StreamId, Claim>();
  private load: Load = new Map();
  private readonly priceNumbers = new Map<Price, number>();
  /** A busy server meets the same few loads again and again, and a verdict near the limit costs a convolution. */
  private readonly verdicts = new Map<string, Resource | "fits">();

  constructor(limits: Limits) {
    this.limits = limits;
    this.prices = priceList(limits.server, limits.disk);
  }

  get streams(): number {
    return this.reservations.size;
  }

  get memoryBits(): number {
    return memoryOf(this.load);
  }

  priceOf({ film, use, quality }: Claim): Price {
    return this.prices(film, use, quality);
  }

  /** What one more such stream would run short of. */
  verdictOn(claim: Claim): Resource | "fits" {
    const load = withStreams(this.load, this.priceOf(claim), 1);
    if (this.verdicts.size >= MOST_VERDICTS) this.verdicts.clear();
    return remembered(this.verdicts, this.nameOf(load), () => shortage(load, this.limits) ?? "fits");
  }

  reserve(streamId: StreamId, claim: Claim): void {
    if (this.reservations.has(streamId)) throw new Error(`stream ${streamId} holds a reservation already`);
    this.reservations.set(streamId, claim);
    this.load = withStreams(this.load, this.priceOf(claim), 1);
  }

  free(streamId: StreamId): void {
    const claim = present(this.reservations.get(streamId), `reservation for stream ${streamId}`);
    this.reservations.delete(streamId);
    this.load = withStreams(this.load, this.priceOf(claim), -1);
  }

  /** The same reservations, priced under other limits. None is taken away, even if they no longer fit. */
  under(limits: Limits): Ledger {
    const ledger = new Ledger(limits);
    for (const [streamId, claim] of this.reservations) ledger.reserve(streamId, claim);
    return ledger;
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
