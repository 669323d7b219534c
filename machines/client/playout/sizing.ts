import { toSeconds } from "../../core/units.ts";
import type { Film } from "../../media/film.ts";
import type { Levels } from "./buffer.ts";

/** Rates are in bits a second, sizes in bits and times in seconds. */
export interface Stream {
  readonly playingRate: number;
  readonly incomingRate: number;
  readonly seconds: number;
  /** The paper's delivering time: one way. */
  readonly delay: number;
  readonly defaultLevel: number;
}

/** The formulas of Hong, Koo and Jeong. A message must go and data come back, so the delivering time counts twice. */
export function sizesFor({ playingRate, incomingRate, seconds, delay, defaultLevel }: Stream) {
  const lowLevel = defaultLevel + playingRate * 2 * delay;
  const bufferingLevel = Math.max(0, playingRate - incomingRate) * seconds + defaultLevel;
  const inFlight = incomingRate * 2 * delay;
  const normalSize = Math.max(0, bufferingLevel - lowLevel - inFlight);
  return {
    lowLevel,
    highLevel: lowLevel + normalSize,
    totalSize: lowLevel + normalSize + inFlight,
    bufferingLevel,
    bufferingSeconds: bufferingLevel / incomingRate,
    normalSize,
    inFlight,
  };
}

/**
 * The least wait and buffer with which a film plays through on a line of `rate`, each block being whole when it is
 * shown. Working back from the end finds the latest that every bit can come, and no schedule holds less than that one.
 */
export function leastNeedsOf(film: Film, rate: number): { startupSeconds: number; bufferBits: number } {
  const bitsPerBlockTime = rate * toSeconds(film.blockDuration);
  let [held, bufferBits] = [0, 0];
  for (let block = film.blocks - 1; block >= 0; block--) {
    held = film.bitsOf(block) + Math.max(0, held - bitsPerBlockTime);
    bufferBits = Math.max(bufferBits, held);
  }
  return { startupSeconds: held / rate, bufferBits };
}

/**
 * The levels of a buffer for that stream. The formulas take data for a fluid, and so each level here has a block or two
 * more. By default the normal size holds the whole pre-roll. Above the high level there is room for what is in flight.
 */
export function levelsFor(stream: Stream, preRollSeconds: number, blockBits: number, normalSize?: number): Levels {
  const least = sizesFor(stream);
  const low = least.lowLevel + 2 * blockBits;
  const buffering = Math.max(stream.defaultLevel, stream.incomingRate * preRollSeconds) + 2 * blockBits;
  const high =
    least.lowLevel +
    (normalSize ?? Math.max(Math.max(buffering, least.bufferingLevel) - least.lowLevel, low) + 2 * blockBits);
  return {
    default: stream.defaultLevel,
    low: Math.min(low, high),
    high,
    size: high + least.inFlight + 2 * blockBits,
    buffering,
    resume: Math.min(low + 2 * blockBits, high),
  };
}
