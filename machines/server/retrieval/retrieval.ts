import type { Film } from "../../media/film.ts";
import type { Nanos } from "../../units.ts";

export interface Rounds {
  readonly diskRound: Nanos;
  readonly clientRound: Nanos;
}

/** How far the reads of a stream have come: every block before `block` is whole, and every bit before `bit` is read. */
export interface Reach {
  readonly block: number;
  readonly bit: number;
}

/** How one film is read for play. */
export interface Retrieval {
  /** From one read to the next. */
  readonly period: Nanos;
  /** From the first read to the first block sent. */
  readonly lead: Nanos;
  /** The most blocks that the FIFO ever holds. */
  readonly fifoBlocks: number;
  /** What `reads` consecutive reads can fetch: `share` of the size of `blocks` consecutive blocks. */
  sizeOf(reads: number): { readonly blocks: number; readonly share: number };
  reach(startBlock: number, reads: number): Reach;
}

/** A request waits for its round to end, and may then be the last served in the next. */
export const longestDiskWait = ({ diskRound }: Rounds): Nanos => 2 * diskRound;

/** A stream's own round: the fewest whole blocks that last a client round, at `speed` times the play rate. */
export function streamRound(film: Film, { clientRound }: Rounds, speed = 1): { blocks: number; period: Nanos } {
  const blocks = Math.ceil((clientRound * speed) / film.blockDuration - 1e-9);
  return { blocks, period: Math.ceil((blocks * film.blockDuration) / speed) };
}

/** The most rounds of a copy that are read but not yet written: enough to keep the tape and the disk busy together. */
export const copyWindow = (period: Nanos, rounds: Rounds): number => Math.ceil(longestDiskWait(rounds) / period) + 2;
