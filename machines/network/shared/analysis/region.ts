import { lastAtOrBelow } from "../../../core/containers/bisect.ts";
import { remembered } from "../../../core/containers/remembered.ts";
import type { Nanos } from "../../../core/units.ts";
import type { TrafficClass } from "../../../protocol/link.ts";
import { type Medium, packetTime } from "../parameters.ts";
import { waitOf } from "./classes.ts";

const LOAD_STEPS = 200;

/** One class's table of load × deadline → miss rate, beside the other classes' load. Cells are filled on first use. */
export class AdmissibleRegion {
  private readonly medium: Medium;
  private readonly traffic: TrafficClass;
  private readonly cells = new Map<string, number | null>();

  constructor(medium: Medium, traffic: TrafficClass) {
    this.medium = medium;
    this.traffic = traffic;
  }

  /** Null where the load is unstable. */
  missRate(load: number, deadline: Nanos): number | null {
    const { medium, traffic, cells } = this;
    const compute = () => waitOf(medium, traffic, load)?.missRate(deadline / packetTime(medium)) ?? null;
    return remembered(cells, `${load} ${deadline}`, compute);
  }

  /** Rounded down to the table's step. */
  largestLoad(deadline: Nanos, missRate: number): number {
    const missRateAt = (step: number) => this.missRate(step / LOAD_STEPS, deadline) ?? Infinity;
    return Math.max(0, lastAtOrBelow(LOAD_STEPS, missRateAt, missRate)) / LOAD_STEPS;
  }
}
