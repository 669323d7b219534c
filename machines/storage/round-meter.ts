import { isOverloaded } from "../capacity/overload.ts";
import type { Nanos } from "../core/units.ts";
import type { ObservationOf } from "../protocol/statistic.ts";
import type { World } from "../protocol/world.ts";

type Round = Pick<ObservationOf<"round">, "index" | "requests" | "bits" | "need">;

/** Reports the disk rounds of any storage in order, each with the backlog that it found. A round is served during the next. */
export class RoundMeter {
  private readonly world: World;
  private readonly diskRound: Nanos;
  private nextIndex = 0;
  /** When the requests of all rounds so far are served. */
  busyUntil: Nanos = 0;

  constructor(world: World, diskRound: Nanos) {
    this.world = world;
    this.diskRound = diskRound;
  }

  /** `need` is the time that the round's own requests take, once those of earlier rounds are served. */
  report(round: Round): void {
    this.reportEmptyRoundsBefore(round.index);
    this.observe(round);
    this.busyUntil = Math.max(this.busyUntil, this.releaseOf(round.index)) + round.need;
  }

  /** Stalled streams ask for nothing more, so the rounds that a backlog fills often have no requests of their own. */
  reportEmptyRoundsBefore(end = Math.floor(this.world.now() / this.diskRound)): void {
    while (this.nextIndex < end && isOverloaded(0, this.diskRound, this.backlogAt(this.nextIndex)))
      this.observe({ index: this.nextIndex, requests: 0, bits: 0, need: 0 });
  }

  private observe(round: Round): void {
    const { index, need } = round;
    const overloaded = isOverloaded(need, this.diskRound, this.backlogAt(index));
    this.world.observe({ kind: "round", ...round, beganAt: index * this.diskRound, overloaded });
    this.nextIndex = index + 1;
  }

  private releaseOf(index: number): Nanos {
    return (index + 1) * this.diskRound;
  }

  private backlogAt(index: number): Nanos {
    return Math.max(0, this.busyUntil - this.releaseOf(index));
  }

  toJSON(): string {
    return `${this.nextIndex} rounds`;
  }
}
