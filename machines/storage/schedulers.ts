import type { Nanos } from "../core/units.ts";

export interface Queued {
  /** How far across the disk it lies, from 0 to 1. */
  readonly position: number;
  readonly deadline: Nanos;
  /** A sweep finishes one batch before it begins a later one, so that newcomers cannot hold the head for ever. */
  readonly batch?: number;
}

export interface Head {
  readonly position: number;
  readonly outward: boolean;
}

/** Puts the waiting requests, given in order of arrival, in the order of service. */
export type DiskScheduler = <Request extends Queued>(
  queue: readonly Request[],
  head: Head,
  quantum: Nanos,
) => Request[];

export const headAfter = (head: Head, position: number): Head => ({
  position,
  outward: position === head.position ? head.outward : position > head.position,
});

const SHORT_QUEUE = 32;

/** The built-in sort takes long to set up, and most queues are short. Both keep the order of equals. */
function sorted<Request>(queue: readonly Request[], compare: (a: Request, b: Request) => number): Request[] {
  if (queue.length > SHORT_QUEUE) return queue.toSorted(compare);
  const order = queue.slice();
  for (let next = 1; next < order.length; next++) {
    const request = order[next] as Request;
    let at = next;
    for (; at > 0 && compare(order[at - 1] as Request, request) > 0; at--) order[at] = order[at - 1] as Request;
    order[at] = request;
  }
  return order;
}

const fcfs: DiskScheduler = (queue) => [...queue];

const edf: DiskScheduler = (queue) => sorted(queue, (a, b) => a.deadline - b.deadline);

function splitAtHead<Request extends Queued>(queue: readonly Request[], { position, outward }: Head) {
  const direction = outward ? 1 : -1;
  const inDirection = sorted(queue, (a, b) => direction * (a.position - b.position));
  const passed = inDirection.findLastIndex((request) => direction * (request.position - position) < 0) + 1;
  return { behind: inDirection.slice(0, passed), ahead: inDirection.slice(passed) };
}

type Sweep = <Request extends Queued>(queue: readonly Request[], head: Head) => Request[];

const thereAndBack: Sweep = (queue, head) => {
  const { ahead, behind } = splitAtHead(queue, head);
  return ahead.concat(behind.reverse());
};

const oneWay: Sweep = (queue, { position }) => {
  const { ahead, behind } = splitAtHead(queue, { position, outward: true });
  return ahead.concat(behind);
};

type Comparison = (a: Queued, b: Queued) => number;

const byBatch: Comparison = (a, b) => (a.batch ?? 0) - (b.batch ?? 0);

/** One sweep for each group of requests that tie, each from where the last left the head. */
function sweepTies<Request extends Queued>(queue: readonly Request[], from: Head, compare: Comparison, sweep: Sweep) {
  const ranked = sorted(queue, compare);
  const order: Request[] = [];
  let head = from;
  for (let first = 0, end = 1; first < ranked.length; first = end++) {
    while (end < ranked.length && compare(ranked[first] as Request, ranked[end] as Request) === 0) end++;
    for (const request of sweep(ranked.slice(first, end), head)) {
      order.push(request);
      head = headAfter(head, request.position);
    }
  }
  return order;
}

const scan: DiskScheduler = (queue, head) => sweepTies(queue, head, byBatch, thereAndBack);

const cScan: DiskScheduler = (queue, head) => sweepTies(queue, head, byBatch, oneWay);

/** Earliest deadline first, with deadlines rounded down to the quantum; SCAN among those that then tie. */
const scanEdf: DiskScheduler = (queue, head, quantum) => {
  const slotOf = ({ deadline }: Queued) => Math.floor(deadline / quantum);
  return sweepTies(edf(queue, head, quantum), head, (a, b) => slotOf(a) - slotOf(b) || byBatch(a, b), thereAndBack);
};

/** The share of a whole journey, to the edge and back across the disk, after which the head would reach a position. */
function journeyTo(position: number, head: Head): number {
  const ahead = head.outward ? position - head.position : head.position - position;
  const toEdge = head.outward ? 1 - head.position : head.position;
  return (ahead >= 0 ? ahead : 2 * toEdge - ahead) / 2;
}

/** Earliest deadline first, with each deadline put off by one quantum for a whole journey of the head. */
const scanEdfPerturbed: DiskScheduler = (queue, head, quantum) => {
  const oldest = queue.reduce((least, { batch = 0 }) => Math.min(least, batch), Infinity);
  const journeys = ({ position, batch = 0 }: Queued) => journeyTo(position, head) + (batch > oldest ? 1 : 0);
  // Two deadlines of Infinity have no difference, and tie.
  return sorted(queue, (a, b) => (a.deadline - b.deadline || 0) + quantum * (journeys(a) - journeys(b)));
};

export const diskSchedulers = {
  "scan-edf": scanEdf,
  "scan-edf-perturbed": scanEdfPerturbed,
  scan,
  "c-scan": cScan,
  edf,
  fcfs,
};
