import type { Film } from "../../media/film.ts";
import { blocksLasting, type Rounds } from "./rounds.ts";

/** A film is played in windows of `blocks` blocks, each fetched in `reads` evenly spaced reads of equal size. */
export interface ReadWindow {
  readonly blocks: number;
  readonly reads: number;
}

export type RetrievalPolicy = (film: Film, rounds: Rounds) => ReadWindow;

/** Constant time length: one read fetches the whole blocks of one client round. */
const ctl: RetrievalPolicy = (film, { clientRound }) => ({ blocks: blocksLasting(film, clientRound), reads: 1 });

/** Generalised CTL: a client round's bits are spread over the disk rounds that it spans, splitting blocks. */
const gctl: RetrievalPolicy = (film, rounds) => {
  const { blocks } = ctl(film, rounds);
  return { blocks, reads: Math.max(1, Math.floor((blocks * film.blockDuration) / rounds.diskRound)) };
};

export const retrievalPolicies = { ctl, gctl };
