import type { Nanos } from "../../core/units.ts";

/** What admission needs to know of a drive, caches aside. Positions are shares of its capacity, from 0 to 1. */
export interface DriveFigures {
  readonly capacityBits: number;
  /** One turn of the platters; 0 where nothing turns. An access waits between nothing and this long. */
  readonly revolution: Nanos;
  /** The sustained rate of a long transfer, in bits a second, with track switches and any limit of the bus. */
  bitRateAt(position: number, write: boolean): number;
  /** From one place to another. Neighbouring places cost the shortest seek, since no two streams share a track. */
  seekTime(from: number, to: number): Nanos;
  /** What a request takes of a busy drive's time besides seek, rotation and transfer. */
  overhead(write: boolean): Nanos;
}
