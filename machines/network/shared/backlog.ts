import { present } from "../../core/chart.ts";
import { lastAtOrBelow } from "../../core/containers/bisect.ts";
import { Queue } from "../../core/containers/queue.ts";
import type { Nanos } from "../../core/units.ts";
import type { Feed, MacPacket } from "./messages.ts";

/** The stations' queues. Arrivals are drawn from their feeds on demand, so that a busy medium needs no alarm for them. */
export class Backlog {
  /** Those with a packet waiting. */
  readonly stations = new Set<number>();
  private readonly queues: Queue<MacPacket>[];
  /** Each feed's next packet, the soonest first. */
  private readonly coming: { readonly packet: MacPacket; readonly feed: Feed }[] = [];

  constructor(stations: number) {
    this.queues = Array.from({ length: stations }, () => new Queue());
  }

  get nextArrival(): Nanos {
    return this.coming[0]?.packet.arrivedAt ?? Infinity;
  }

  add(feed: Feed): void {
    const { value: packet } = feed.next();
    if (!packet) return;
    const { coming } = this;
    const before = lastAtOrBelow(coming.length, (index) => coming[index]?.packet.arrivedAt ?? 0, packet.arrivedAt);
    coming.splice(before + 1, 0, { packet, feed });
  }

  /** Queues what has arrived by `now`. */
  catchUp(now: Nanos): void {
    while (this.nextArrival <= now) {
      const { packet, feed } = present(this.coming.shift(), "feed");
      const station = packet.station % this.queues.length;
      this.at(station).push(packet);
      this.stations.add(station);
      this.add(feed);
    }
  }

  get waiting(): MacPacket[] {
    return this.queues.flatMap((queue) => [...queue]);
  }

  at(station: number): Queue<MacPacket> {
    return present(this.queues[station], "station");
  }

  take(station: number): MacPacket {
    if (this.at(station).length === 1) this.stations.delete(station);
    return present(this.at(station).shift(), "packet");
  }

  toJSON(): string {
    return `${this.stations.size} stations waiting`;
  }
}
