import type { Nanos } from "../core/units.ts";
import { type DiskScheduler, type Head, headAfter, type Queued } from "./schedulers.ts";

const always = () => true;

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

  get waiting(): Request[] {
    return [...this.ordered, ...this.arrivals];
  }

  add(request: Request): void {
    this.arrivals.push(request);
  }

  /** Requests that no longer wait are dropped on the way, and do not move the head. */
  take(isWaiting: (request: Request) => boolean = always): Request | undefined {
    if (this.arrivals.length > 0) {
      const waiting = this.ordered.reverse().concat(this.arrivals).filter(isWaiting);
      this.ordered = this.scheduler(waiting, this.head, this.quantum).reverse();
      this.arrivals = [];
    }
    let request = this.ordered.pop();
    while (request && !isWaiting(request)) request = this.ordered.pop();
    if (request) this.head = headAfter(this.head, request.position);
    return request;
  }

  toJSON(): string {
    return `${this.length} queued`;
  }
}
