import type { Nanos } from "../../core/units.ts";
import { doneAt, usableBetween } from "./frame-clock.ts";
import type { Medium } from "./parameters.ts";

/** Where the RSV token is. Its place is worked out from the time that has passed, so an idle ring costs nothing. */
export class Token {
  /** The station that holds it, or that it reaches next. */
  station = 0;
  private readonly medium: Medium;
  private left: Nanos = 0;
  private since: Nanos = 0;

  constructor(medium: Medium) {
    this.medium = medium;
  }

  moveOn(now: Nanos): void {
    const { tokenPass, nodes } = this.medium;
    const beyond = usableBetween(this.medium, this.since, now) - this.left;
    this.since = now;
    if (tokenPass === 0) return;
    const hops = Math.max(0, Math.ceil(beyond / tokenPass));
    this.station = (this.station + hops) % nodes;
    this.left = hops * tokenPass - beyond;
  }

  /** When it reaches the first of these stations. */
  reachesAt(stations: ReadonlySet<number>): Nanos {
    if (stations.size === 0) return Infinity;
    return doneAt(this.medium, this.since, this.left + this.hopsTo(stations) * this.medium.tokenPass);
  }

  stopAt(stations: ReadonlySet<number>): void {
    this.station = (this.station + this.hopsTo(stations)) % this.medium.nodes;
  }

  release(now: Nanos): void {
    this.station = (this.station + 1) % this.medium.nodes;
    this.left = this.medium.tokenPass;
    this.since = now;
  }

  /** It has stood still until now. */
  restart(now: Nanos): void {
    this.since = now;
  }

  private hopsTo(stations: ReadonlySet<number>): number {
    let hops = 0;
    while (!stations.has((this.station + hops) % this.medium.nodes)) hops++;
    return hops;
  }

  toJSON(): string {
    return `at station ${this.station}`;
  }
}
