import type { Nanos } from "../units.ts";

export interface Queued {
  /** How far across the disk it lies, from 0 to 1. */
  readonly position: number;
  readonly deadline: Nanos;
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

const fcfs: DiskScheduler = (queue) => [...queue];

const edf: DiskScheduler = (queue) => queue.toSorted((a, b) => a.deadline - b.deadline);

function splitAtHead<Request extends Queued>(queue: readonly Request[], { position, outward }: Head) {
  const direction = outward ? 1 : -1;
  const inDirection = queue.toSorted((a, b) => direction * (a.position - b.position));
  const passed = inDirection.findLastIndex((request) => direction * (request.position - position) < 0) + 1;
  return { behind: inDirection.slice(0, passed), ahead: inDirection.slice(passed) };
}

const scan: DiskScheduler = (queue, head) => {
  const { ahead, behind } = splitAtHead(queue, head);
  return ahead.concat(behind.reverse());
};

const cScan: DiskScheduler = (queue, { position }) => {
  const { ahead, behind } = splitAtHead(queue, { position, outward: true });
  return ahead.concat(behind);
};

/** Earliest deadline first, with deadlines rounded down to the quantum; SCAN among those that then tie. */
const scanEdf: DiskScheduler = (queue, startingHead, quantum) => {
  const slotOf = ({ deadline }: Queued) => Math.floor(deadline / quantum);
  const byDeadline = edf(queue, startingHead, quantum);
  const order: typeof byDeadline = [];
  let head = startingHead;
  for (let first = 0, end = 0; first < byDeadline.length; first = end) {
    const slot = slotOf(byDeadline[first] as Queued);
    while (end < byDeadline.length && slotOf(byDeadline[end] as Queued) === slot) end++;
    for (const request of scan(byDeadline.slice(first, end), head, quantum)) {
      order.push(request);
      head = headAfter(head, request.position);
    }
  }
  return order;
};

export const diskSchedulers = { "scan-edf": scanEdf, scan, "c-scan": cScan, edf, fcfs };
