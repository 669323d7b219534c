import type { Nanos } from "../units.ts";
import { type DiskScheduler, type Head, headAfter, type Queued } from "./schedulers.ts";

/** The requests that wait for one head. They are put in order anew only after others have joined them. */
export class HeadQueue<Request extends Queued> {
  private readonly scheduler: DiskScheduler;
  private readonly quantum: Nanos;
  private head: Head = { position: 0, outward: true };
  /** Last to be served first, so that taking one is cheap. */
  private ordered: Request[] = [];
  private arrivals: Request[] = [];

  constructor(scheduler: DiskScheduler, quantum: Nanos) {
    this.scheduler = scheduler;
    this.quantum = quantum;
  }

  get length(): number {
    return this.ordered.length + this.arrivals.length;
  }

  add(request: Request): void {
    this.arrivals.push(request);
  }

  take(): Request | undefined {
    if (this.arrivals.length > 0) {
      this.ordered = this.scheduler(this.ordered.reverse().concat(this.arrivals), this.head, this.quantum).reverse();
      this.arrivals = [];
    }
    const request = this.ordered.pop();
    if (request) this.head = headAfter(this.head, request.position);
    return request;
  }

  toJSON(): string {
    return `${this.length} queued`;
  }
}
