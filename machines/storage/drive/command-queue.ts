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

/** Waiting jobs by where they start, or by where they end. */
class JobIndex {
  private readonly jobs = new Map<number, Job[]>();
  private readonly keyOf: (job: Job) => number;

  constructor(keyOf: (job: Job) => number) {
    this.keyOf = keyOf;
  }

  add(job: Job): void {
    const alike = this.jobs.get(this.keyOf(job));
    if (alike) alike.push(job);
    else this.jobs.set(this.keyOf(job), [job]);
  }

  delete(job: Job): void {
    const alike = this.jobs.get(this.keyOf(job));
    if (alike?.length === 1) this.jobs.delete(this.keyOf(job));
    else alike?.splice(alike.indexOf(job), 1);
  }

  oldestAt(key: number): Job | undefined {
    return this.jobs.get(key)?.[0];
  }
}

/**
 * A drive's waiting jobs. The scheduler picks one, and those that continue one another go with it, in ascending order.
 * A drive that reorders takes several such runs, and serves them all before it takes more, so that none starves.
 */
export class CommandQueue {
  private readonly ordered: HeadQueue<Job>;
  private readonly waiting = new Set<Job>();
  private readonly byStart = new JobIndex(startKey);
  private readonly byEnd = new JobIndex(endKey);
  private newcomers: Job[] = [];
  /** The rest of the run being served, last first. */
  private run: Job[] = [];
  /** The other runs that the drive has taken, and the job with which each begins. */
  private readonly taken: Job[][] = [];
  private readonly firstJobs: Job[] = [];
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
    return [...this.waiting, ...this.run, ...this.taken.flat()];
  }

  add(job: Job): void {
    job.batch = this.batch.number;
    this.size++;
    this.newcomers.push(job);
    this.waiting.add(job);
    this.byStart.add(job);
    this.byEnd.add(job);
  }

  take(drive?: Pick<Mechanism, "queueDepth" | "nearest">, now: Nanos = 0): Job | undefined {
    if (this.size === 0) return undefined;
    if (this.run.length === 0) {
      if (this.taken.length === 0) this.takeRuns(drive?.queueDepth ?? 1);
      const index = this.taken.length > 1 ? (drive?.nearest?.(this.firstJobs, now) ?? 0) : 0;
      this.firstJobs.splice(index, 1);
      this.run = this.taken.splice(index, 1)[0] as Job[];
    }
    this.size--;
    this.takenSinceOrdering++;
    if (--this.batch.takesLeft <= 0) {
      this.batch = { number: this.batch.number + 1, takesLeft: Math.max(SHORT_QUEUE, BATCH_TURNOVERS * this.length) };
    }
    return this.run.pop();
  }

  drain(): Job[] {
    return Array.from({ length: this.length }, () => this.take() as Job);
  }

  private takeRuns(depth: number): void {
    for (let commands = 0; commands < depth && this.waiting.size > 0; ) {
      const run = this.runAround(this.pick());
      this.taken.push(run);
      this.firstJobs.push(run.at(-1) as Job);
      commands += Math.max(
        1,
        Math.ceil((((run[0] as Job).end - (run.at(-1) as Job).start) * SECTOR_BITS) / COMMAND_BITS),
      );
    }
  }

  private pick(): Job {
    const isWaiting = (job: Job) => this.waiting.has(job);
    const mayDefer = this.takenSinceOrdering * SHORT_QUEUE < this.waiting.size - this.newcomers.length;
    const next = mayDefer ? this.ordered.take(isWaiting) : undefined;
    if (next) return next;
    for (const job of this.newcomers) this.ordered.add(job);
    this.newcomers = [];
    this.takenSinceOrdering = 0;
    return this.ordered.take(isWaiting) as Job;
  }

  private runAround(picked: Job): Job[] {
    this.remove(picked);
    const after = this.follow(picked, (job) => this.byStart.oldestAt(endKey(job)));
    const before = this.follow(picked, (job) => this.byEnd.oldestAt(startKey(job)));
    return after.reverse().concat(picked, before);
  }

  private follow(from: Job, neighbourOf: (job: Job) => Job | undefined): Job[] {
    const chain: Job[] = [];
    for (let job = neighbourOf(from); job; job = neighbourOf(job)) {
      this.remove(job);
      chain.push(job);
    }
    return chain;
  }

  private remove(job: Job): void {
    this.waiting.delete(job);
    this.byStart.delete(job);
    this.byEnd.delete(job);
  }

  toJSON(): string {
    return `${this.length} queued`;
  }
}
