import type { Nanos } from "../../core/units.ts";
import type { Film } from "../../media/film.ts";

export interface Rounds {
  readonly diskRound: Nanos;
  readonly clientRound: Nanos;
}

export interface TransferSettings extends Rounds {
  readonly retrieval: unknown;
  readonly copySpeed: number;
}

/** A request waits for its round to end, and may then be the last served in the next. */
export const longestDiskWait = ({ diskRound }: Rounds): Nanos => 2 * diskRound;

/** The fewest whole blocks that last `time`. */
export const blocksLasting = (film: Film, time: number): number => Math.ceil(time / film.blockDuration - 1e-9);

/** The round of a recording, or of a copy at `speed` times the play rate. These always move whole blocks. */
export function transferRound(film: Film, server: TransferSettings, speed = 1): { blocks: number; period: Nanos } {
  // GCTL's long client round is a window to average over, which sizes that are not known ahead cannot use.
  const round = server.retrieval === "gctl" ? Math.min(server.clientRound, server.diskRound) : server.clientRound;
  const blocks = blocksLasting(film, round * speed);
  return { blocks, period: Math.ceil((blocks * film.blockDuration) / speed) };
}

/** The most rounds of a copy that are read but not yet written: enough to keep the tape and the disk busy together. */
export const copyWindow = (period: Nanos, rounds: Rounds): number => Math.ceil(longestDiskWait(rounds) / period) + 2;
