import { SlotIndex } from "../../core/containers/slot-index.ts";
import type { Nanos } from "../../core/units.ts";
import { SECTOR_BITS } from "../../protocol/io.ts";
import { HeadQueue } from "../head-queue.ts";
import type { DiskScheduler } from "../schedulers.ts";
import type { Job, Mechanism } from "./job.ts";

export interface Scheduling {
  readonly scheduler: DiskScheduler;
  readonly quantum: Nanos;
}

/** A queue up to this long is ordered anew for every newcomer; one n times as long, after every n-th request. */
const SHORT_QUEUE = 64;
/** A batch takes newcomers until this many times the queue's length has been served, and at least a short queue. */
const BATCH_TURNOVERS = 4;

/** A host splits longer transfers into commands of about this size, each of which takes a place in the drive's queue. */
export const COMMAND_BITS = 2 ** 22;

/** Reads and writes never continue one another, so they get different keys. */
const keyAt = (offset: number, write: boolean) => (write ? -1 - offset : offset);
const startKey = ({ io }: Job) => keyAt(io.offset, io.write);
const endKey = ({ io }: Job) => keyAt(io.offset + io.length, io.write);

const isWaiting = (job: Job) => job.slot >= 0;

/**
 * A drive's waiting jobs. The scheduler picks one, and those that continue one another go with it, in ascending order.
 * A drive that reorders takes several such runs, and serves them all before it takes more, so that none starves.
 */
export class CommandQueue {
  private readonly ordered: HeadQueue<Job>;
  /** The jobs that the drive has not taken, by their slots. */
  private readonly waiting: (Job | undefined)[] = [];
  private readonly freeSlots: number[] = [];
  private readonly byStart = new SlotIndex();
  private readonly byEnd = new SlotIndex();
  private newcomers: Job[] = [];
  /** The next job of the run being served. */
  private sequel: Job | undefined;
  /** The first job of each other run that the drive has taken. */
  private readonly taken: Job[] = [];
  private size = 0;
  private takenSinceOrdering = 0;
  private batch = { number: 0, takesLeft: SHORT_QUEUE };

  constructor({ scheduler, quantum }: Scheduling) {
    this.ordered = new HeadQueue(scheduler, quantum);
  }

  get length(): number {
    return this.size;
  }

  get jobs(): Job[] {
    const jobs = this.waiting.filter((job) => job !== undefined);
    for (const first of [this.sequel, ...this.taken]) for (let job = first; job; job = job.sequel) jobs.push(job);
    return jobs;
  }

  private get waitingCount(): number {
    return this.waiting.length - this.freeSlots.length;
  }

  add(job: Job): void {
    job.batch = this.batch.number;
    job.slot = this.freeSlots.pop() ?? this.waiting.length;
    this.size++;
    this.newcomers.push(job);
    this.waiting[job.slot] = job;
    this.byStart.add(job.slot, startKey(job));
    this.byEnd.add(job.slot, endKey(job));
  }

  take(drive?: Pick<Mechanism, "queueDepth" | "nearest">, now: Nanos = 0): Job | undefined {
    if (this.size === 0) return undefined;
    const job = this.sequel ?? this.nextRun(drive, now);
    this.sequel = job.sequel;
    this.size--;
    this.takenSinceOrdering++;
    if (--this.batch.takesLeft <= 0) {
      this.batch = { number: this.batch.number + 1, takesLeft: Math.max(SHORT_QUEUE, BATCH_TURNOVERS * this.length) };
    }
    return job;
  }

  drain(): Job[] {
    return Array.from({ length: this.length }, () => this.take() as Job);
  }

  private nextRun(drive: Pick<Mechanism, "queueDepth" | "nearest"> | undefined, now: Nanos): Job {
    const { taken } = this;
    if (taken.length === 0)
      for (let commands = 0; commands < (drive?.queueDepth ?? 1) && this.waitingCount > 0; )
        commands += this.takeRunAround(this.pick());
    const index = taken.length > 1 ? (drive?.nearest?.(taken, now) ?? 0) : 0;
    const job = taken[index] as Job;
    for (let at = index + 1; at < taken.length; at++) taken[at - 1] = taken[at] as Job;
    taken.pop();
    return job;
  }

  private pick(): Job {
    const mayDefer = this.takenSinceOrdering * SHORT_QUEUE < this.waitingCount - this.newcomers.length;
    const next = mayDefer ? this.ordered.take(isWaiting) : undefined;
    if (next) return next;
    for (const job of this.newcomers) this.ordered.add(job);
    if (this.newcomers.length > 0) this.newcomers = [];
    this.takenSinceOrdering = 0;
    return this.ordered.take(isWaiting) as Job;
  }

  /** Gives the number of commands that the run makes. */
  private takeRunAround(picked: Job): number {
    this.remove(picked.slot);
    let first = picked;
    let last = picked;
    for (
      let job = this.remove(this.byStart.oldestAt(endKey(last)));
      job;
      job = this.remove(this.byStart.oldestAt(endKey(job)))
    ) {
      last.sequel = job;
      last = job;
    }
    for (
      let job = this.remove(this.byEnd.oldestAt(startKey(first)));
      job;
      job = this.remove(this.byEnd.oldestAt(startKey(job)))
    ) {
      job.sequel = first;
      first = job;
    }
    this.taken.push(first);
    return Math.max(1, Math.ceil(((last.end - first.start) * SECTOR_BITS) / COMMAND_BITS));
  }

  private remove(slot: number): Job | undefined {
    if (slot < 0) return undefined;
    const job = this.waiting[slot] as Job;
    job.slot = -1;
    this.waiting[slot] = undefined;
    this.freeSlots.push(slot);
    this.byStart.delete(slot);
    this.byEnd.delete(slot);
    return job;
  }

  toJSON(): string {
    return `${this.length} queued`;
  }
}
