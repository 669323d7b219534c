import { remembered } from "../../core/containers/remembered.ts";
import type { Nanos } from "../../core/units.ts";
import { peakOfRun } from "../../media/distribution.ts";
import type { Film } from "../../media/film.ts";
import type { ServerSettings } from "../parameters.ts";
import { type ReadWindow, retrievalPolicies } from "./policies.ts";
import { longestDiskWait } from "./rounds.ts";

/** How far the reads of a stream have come: every block before `block` is whole, and every bit before `bit` is read. */
export interface Reach {
  readonly block: number;
  readonly bit: number;
}

/** Beyond this much work, the worst that any film could need stands in for what this one does. */
const MOST_STEPS = 50e6;
/** For a constant rate that stand-in is close. */
const MOST_STEADY_STEPS = 1e6;

/** How one film is read for play, and the wait and the FIFO that this needs. */
export class Retrieval implements ReadWindow {
  readonly blocks: number;
  readonly reads: number;
  /** From one read to the next, in nanoseconds that need not be whole. */
  readonly period: number;
  readonly diskWait: Nanos;
  /** The wait between the first read and the first block with which no block is ever due before it is read. */
  readonly safeLead: Nanos;
  readonly lead: Nanos;
  readonly fifoBits: number;
  private readonly film: Film;

  constructor(film: Film, server: ServerSettings) {
    const { blocks, reads } = (server.own?.retrieval ?? retrievalPolicies[server.retrieval])(film, server);
    this.film = film;
    this.blocks = blocks;
    this.reads = reads;
    this.period = (blocks * film.blockDuration) / reads;
    this.diskWait = longestDiskWait(server);
    const isTractable = reads > 1 && film.blocks * (blocks + reads) <= (film.isSteady ? MOST_STEADY_STEPS : MOST_STEPS);
    // At a constant rate, reads and play part by one read, a short last block and the rounding of each block to bits.
    const drift =
      reads > 1 && film.isSteady
        ? Math.ceil(this.period / film.blockDuration + 2 + blocks / film.peakBlockBits)
        : Infinity;
    this.safeLead =
      this.diskWait +
      (isTractable ? this.longestLag() : Math.min(this.timeOfRead(reads - 1), drift * film.blockDuration));
    this.lead = reads > 1 && server.gctlLead !== undefined ? this.diskWait + server.gctlLead : this.safeLead;
    const lead = Math.max(this.lead, this.safeLead);
    this.fifoBits = isTractable
      ? this.fullestFifo(lead)
      : peakOfRun(film, Math.min(blocks, drift + 1) + Math.ceil(lead / film.blockDuration));
  }

  /** Counted from the first read, whose index is 0. */
  timeOfRead(index: number): Nanos {
    const part = index % this.reads;
    return ((index - part) / this.reads) * this.blocks * this.film.blockDuration + Math.floor(part * this.period);
  }

  reach(startBlock: number, reads: number): Reach {
    const { film } = this;
    const part = reads % this.reads;
    let block = startBlock + ((reads - part) / this.reads) * this.blocks;
    if (part === 0) return { block, bit: film.bitsBefore(block) };
    const [bit, windowEnd] = [this.bitAfter(block, part), block + this.blocks];
    while (block < windowEnd && film.bitsBefore(block + 1) <= bit) block++;
    return { block, bit };
  }

  private bitAfter(windowStart: number, reads: number): number {
    return (
      this.film.bitsBefore(windowStart) + Math.ceil((this.film.bitsOf(windowStart, this.blocks) * reads) / this.reads)
    );
  }

  /** Where a window's large blocks come first, equal reads fall behind the play. This is the furthest that they do. */
  private longestLag(): Nanos {
    const { film } = this;
    let lag = 0;
    for (let start = 0; start < film.blocks; start++) {
      for (let block = 0, reads = 1; block < this.blocks; block++) {
        while (this.bitAfter(start, reads) < film.bitsBefore(start + block + 1)) reads++;
        lag = Math.max(lag, this.timeOfRead(reads - 1) - block * film.blockDuration);
      }
    }
    return lag;
  }

  private fullestFifo(lead: Nanos): number {
    const { film } = this;
    const laps = Math.ceil(lead / film.blockDuration / film.blocks) * film.blocks;
    let fullest = 0;
    for (let start = laps; start < laps + film.blocks; start++) {
      for (let read = 0; read < this.reads; read++) {
        const sent = Math.floor((this.timeOfRead(read) - lead) / film.blockDuration) + 1;
        fullest = Math.max(fullest, this.bitAfter(start, read + 1) - film.bitsBefore(start + sent));
      }
    }
    return fullest;
  }
}

const known = new WeakMap<ServerSettings, WeakMap<Film, Retrieval>>();

export function retrievalOf(film: Film, server: ServerSettings): Retrieval {
  const byFilm = remembered(known, server, () => new WeakMap<Film, Retrieval>());
  return remembered(byFilm, film, () => new Retrieval(film, server));
}
