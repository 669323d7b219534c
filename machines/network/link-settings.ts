import type { Random } from "../core/random.ts";
import type { Nanos } from "../core/units.ts";

export const FRAME_BITS = 1500 * 8;

export interface LinkSettings {
  readonly rate: number;
  readonly delay: Nanos;
  /** A packet's further delay is uniform between nothing and this. */
  readonly jitter: Nanos;
  /** The chance that a frame is lost, for whatever cause. */
  readonly frameLoss: number;
  /** The cause that hits longer frames more often. It is part of `frameLoss`, for a frame of 1,500 bytes. */
  readonly bitErrorRate?: number;
  readonly queueBits: number;
  readonly retransmit: Nanos;
}

export const frameLossAt = (bitErrorRate: number): number => -Math.expm1(FRAME_BITS * Math.log1p(-bitErrorRate));

/** How many frames get through before the next is lost. */
export const framesBeforeLoss = (frameLoss: number, random: Random): number =>
  Math.floor(Math.log(1 - random()) / Math.log1p(-frameLoss));
