import type { Reach, Retrieval } from "../../capacity/retrieval/retrieval.ts";
import type { Nanos } from "../../core/units.ts";
import type { Film } from "../../media/film.ts";

function moveTo(reach: { block: number; bit: number }, { block, bit }: Reach): void {
  reach.block = block;
  reach.bit = bit;
}

/**
 * When a playing stream reads and when it sends. Both run on one clock, and whatever holds the stream up (a stop, tape,
 * a starved FIFO) moves that clock. So reads never come closer together than admission allowed for, the lead never
 * shrinks, and the FIFO never overflows.
 */
export class Timetable {
  /** The next block to send, counting on through the laps of a film that loops. */
  nextBlock: number;
  reads = 0;
  /** The FIFO has been asked for the next block, and has not answered. */
  awaitsBlock = false;
  private readonly film: Film;
  private readonly retrieval: Retrieval;
  private readonly startBlock: number;
  private readonly end: Reach;
  /** How far the reads so far have come, and how far the next will. They change in place. */
  private readonly reached: { block: number; bit: number };
  private readonly nextReach: { block: number; bit: number };
  private origin: Nanos;
  private lead: Nanos;
  /** The next block fell due before it had even been asked for. */
  private wasOvertaken = false;
  private pausedAt: Nanos | undefined;

  /** A new timetable stands paused at its start. */
  constructor(film: Film, retrieval: Retrieval, startBlock: number, loops: boolean) {
    this.film = film;
    this.retrieval = retrieval;
    this.startBlock = startBlock;
    this.nextBlock = startBlock;
    this.end = loops ? { block: Infinity, bit: Infinity } : { block: film.blocks, bit: film.bits };
    this.reached = { block: startBlock, bit: film.bitsBefore(startBlock) };
    const { block, bit } = this.reachOf(1);
    this.nextReach = { block, bit };
    this.origin = 0;
    this.lead = retrieval.lead;
    this.pausedAt = startBlock < this.end.block ? 0 : retrieval.lead;
  }

  get due(): Nanos {
    return Math.min(this.readDue, this.sendDue);
  }

  get isReadNext(): boolean {
    return this.readDue < this.sendDue;
  }

  get isFinished(): boolean {
    return this.nextBlock >= this.end.block;
  }

  /** How much of the film must be on disk for the next read. */
  get bitsNeeded(): number {
    return Math.min(this.nextReach.bit, this.film.bits);
  }

  takeRead(): { blocks: number; length: number; deadline: Nanos } {
    const { reached, nextReach } = this;
    const overdue = this.readDue - this.playTimeOf(reached.block);
    if (overdue > 0 && nextReach.block > reached.block) {
      this.lead += overdue;
      this.wasOvertaken = true;
    }
    const deadline = this.readDue + this.retrieval.diskWait;
    const read = { blocks: nextReach.block - reached.block, length: nextReach.bit - reached.bit, deadline };
    moveTo(reached, nextReach);
    moveTo(nextReach, this.reachOf(++this.reads + 1));
    return read;
  }

  /** Whether the next block, which came `waited` after its time, was asked for too late for the disk to be at fault. */
  wasStarved(waited: Nanos): boolean {
    if (waited === 0) return this.wasOvertaken;
    const { retrieval, startBlock, nextBlock } = this;
    let read = this.reads - 1;
    while (read > 0 && retrieval.reach(startBlock, read).block > nextBlock) read--;
    return this.playTimeOf(nextBlock) - (this.origin + retrieval.timeOfRead(read)) < retrieval.diskWait;
  }

  /** Moves on from a block that came `waited` after its time, and gives its number in the film. */
  takeBlock(waited: Nanos): number {
    this.origin += waited;
    this.awaitsBlock = false;
    this.wasOvertaken = false;
    return this.nextBlock++ % this.film.blocks;
  }

  pause(now: Nanos): void {
    this.pausedAt ??= now;
  }

  resume(now: Nanos): void {
    this.origin += now - (this.pausedAt ?? now);
    this.pausedAt = undefined;
  }

  private get readDue(): Nanos {
    return this.reached.block < this.end.block ? this.origin + this.retrieval.timeOfRead(this.reads) : Infinity;
  }

  private get sendDue(): Nanos {
    return this.nextBlock < this.reached.block || this.isFinished ? this.playTimeOf(this.nextBlock) : Infinity;
  }

  private playTimeOf(block: number): Nanos {
    return this.origin + this.lead + (block - this.startBlock) * this.film.blockDuration;
  }

  private reachOf(reads: number): Reach {
    const reach = this.retrieval.reach(this.startBlock, reads);
    return reach.block < this.end.block ? reach : this.end;
  }

  toJSON() {
    return { nextBlock: this.nextBlock, blocksRead: this.reached.block };
  }
}
