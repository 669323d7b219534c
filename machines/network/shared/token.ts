import type { Random } from "../../core/random.ts";
import { exponential } from "../../core/random.ts";
import type { Nanos } from "../../core/units.ts";
import { doneAt, usableBetween } from "./frame-clock.ts";
import type { Medium } from "./parameters.ts";

/** After so many rounds of an idle ring, the token is as likely to be at one station as at another. */
const FORGETTING_ROUNDS = 20;

/** Where the RSV token is. Its place is worked out from the time that has passed, so an idle ring costs nothing. */
export class Token {
  /** The station that holds it, or that it reaches next. */
  station = 0;
  private readonly medium: Medium;
  /** Present if each pass takes an exponential time. */
  private readonly random: Random | undefined;
  /** Those that have been drawn, from `station` on. */
  private passes: Nanos[] = [];
  private left: Nanos = 0;
  private since: Nanos = 0;

  constructor(medium: Medium, random: Random) {
    this.medium = medium;
    this.random = medium.rsv.vacation === "erlang" ? random : undefined;
  }

  moveOn(now: Nanos): void {
    const { tokenPass, nodes } = this.medium;
    let beyond = usableBetween(this.medium, this.since, now) - this.left;
    this.since = now;
    if (tokenPass === 0) return;
    let hops = 0;
    if (!this.random) {
      hops = Math.max(0, Math.ceil(beyond / tokenPass));
      beyond -= hops * tokenPass;
    } else if (beyond > FORGETTING_ROUNDS * nodes * tokenPass + this.timeOf(this.passes.length)) {
      hops = Math.floor(this.random() * nodes) + nodes;
      beyond = -exponential(tokenPass, this.random);
    } else for (; beyond > 0; hops++) beyond -= this.passAt(hops);
    this.advance(hops);
    this.left = -beyond;
  }

  /** When it reaches the first of these stations. */
  reachesAt(stations: ReadonlySet<number>): Nanos {
    if (stations.size === 0) return Infinity;
    return doneAt(this.medium, this.since, this.left + this.timeOf(this.hopsTo(stations)));
  }

  stopAt(stations: ReadonlySet<number>): void {
    this.advance(this.hopsTo(stations));
  }

  release(now: Nanos): void {
    this.left = this.passAt(0);
    this.advance(1);
    this.since = now;
  }

  /** It has stood still until now. */
  restart(now: Nanos): void {
    this.since = now;
  }

  private advance(hops: number): void {
    this.station = (this.station + hops) % this.medium.nodes;
    if (this.random) this.passes = this.passes.slice(hops);
  }

  private passAt(hop: number): Nanos {
    const { medium, random, passes } = this;
    while (random && passes.length <= hop) passes.push(exponential(medium.tokenPass, random));
    return passes[hop] ?? medium.tokenPass;
  }

  private timeOf(hops: number): Nanos {
    if (!this.random) return hops * this.medium.tokenPass;
    let time = 0;
    for (let hop = 0; hop < hops; hop++) time += this.passAt(hop);
    return time;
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
