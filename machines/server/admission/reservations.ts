import { type Load, memoryOf, withStreams } from "../../capacity/load.ts";
import type { Resource } from "../../capacity/service-queue.ts";
import type { Limits } from "../../capacity/shortage.ts";
import { methodOf, networkFlawOf, partShortOf, shortage } from "../../capacity/shortage.ts";
import { type CostEstimator, costEstimator, type StreamCost } from "../../capacity/stream-cost.ts";
import { present } from "../../core/chart.ts";
import { remembered } from "../../core/containers/remembered.ts";
import type { Film } from "../../media/film.ts";
import type { ServiceQuality } from "../../protocol/admission.ts";
import type { StreamId } from "../../protocol/message.ts";
import type { FileUse } from "../../protocol/operating-system.ts";

const MOST_REMEMBERED = 10_000;

export interface ReservationRequest {
  readonly film: Film;
  readonly use: FileUse;
  readonly quality?: ServiceQuality;
}

/** The reservations in force. */
export class Reservations {
  private readonly limits: Limits;
  private readonly costs: CostEstimator;
  private readonly byStream = new Map<StreamId, ReservationRequest>();
  private load: Load = new Map();
  private readonly costNumbers = new Map<StreamCost, number>();
  /** A busy server meets the same few loads again and again, and a verdict near the limit costs a convolution. */
  private readonly shortages = new Map<string, Resource | "fits">();

  private readonly shortParts = new Map<string, string>();

  constructor(limits: Limits) {
    this.limits = limits;
    this.costs = costEstimator(limits.server, limits.disk);
  }

  get streams(): number {
    return this.byStream.size;
  }

  get memoryBits(): number {
    return memoryOf(this.load);
  }

  costOf({ film, use, quality }: ReservationRequest): StreamCost {
    return this.costs(film, use, quality);
  }

  /** What one more such stream would run short of. */
  shortageWith(request: ReservationRequest): Resource | "fits" {
    const load = withStreams(this.load, this.costOf(request), 1);
    if (this.shortages.size >= MOST_REMEMBERED) for (const known of [this.shortages, this.shortParts]) known.clear();
    return remembered(this.shortages, this.nameOf(load), () => shortage(load, this.limits) ?? "fits");
  }

  networkFlawWith(request: ReservationRequest): string | undefined {
    const { countsGlitches = false } = methodOf(this.limits.server);
    return networkFlawOf(withStreams(this.load, this.costOf(request), 1), this.limits, countsGlitches);
  }

  /** The link or connection of that resource, if one alone is at fault. */
  partShortWith(request: ReservationRequest, resource: Resource): string | undefined {
    const load = withStreams(this.load, this.costOf(request), 1);
    return (
      remembered(this.shortParts, this.nameOf(load), () => partShortOf(resource, load, this.limits)?.name ?? "") ||
      undefined
    );
  }

  reserve(streamId: StreamId, request: ReservationRequest): void {
    if (this.byStream.has(streamId)) throw new Error(`stream ${streamId} holds a reservation already`);
    this.byStream.set(streamId, request);
    this.load = withStreams(this.load, this.costOf(request), 1);
  }

  free(streamId: StreamId): void {
    const request = present(this.byStream.get(streamId), `reservation for stream ${streamId}`);
    this.byStream.delete(streamId);
    this.load = withStreams(this.load, this.costOf(request), -1);
  }

  /** The same reservations under other limits. None is taken away, even if they no longer fit. */
  under(limits: Limits): Reservations {
    const reservations = new Reservations(limits);
    for (const [streamId, request] of this.byStream) reservations.reserve(streamId, request);
    return reservations;
  }

  private nameOf(load: Load): string {
    const numberOf = (cost: StreamCost) => remembered(this.costNumbers, cost, () => this.costNumbers.size);
    return [...load]
      .map(([cost, streams]) => `${numberOf(cost)}×${streams}`)
      .sort()
      .join();
  }

  toJSON() {
    return { streams: this.streams, memoryBits: this.memoryBits };
  }
}
