import { describe, expect, it } from "vitest";
import { CommandQueue } from "../../../../machines/storage/drive/command-queue.ts";
import { jobOf } from "../../../../machines/storage/drive/job.ts";
import { type DiskScheduler, diskSchedulers } from "../../../../machines/storage/schedulers.ts";
import { randomStream } from "../../../../runtime/kernel/random.ts";
import { requestOf } from "./support.ts";

const jobAt = (offset: number, length = 1, write = false) => jobOf(requestOf({ offset, length, write }).io, 1e9, 0);

describe("a drive's queue", () => {
  it.each(Object.entries(diskSchedulers))(
    "under %s, reaches a far request while near ones keep coming",
    (_, scheduler) => {
      const queue = new CommandQueue({ scheduler, quantum: 1e9 });
      queue.add(jobAt(9e8));
      const served = Array.from({ length: 70 }, (_, n) => {
        queue.add(jobAt(2 * n));
        return queue.take()?.io.offset;
      });
      expect(served).toContain(9e8);
    },
  );

  it("keeps reads and writes, and two readers of one run, apart", () => {
    const queue = new CommandQueue({ scheduler: diskSchedulers.fcfs, quantum: 1 });
    for (const job of [jobAt(1), jobAt(1), jobAt(2, 1, true), jobAt(0), jobAt(0), jobAt(7, 0)]) queue.add(job);
    expect(queue.drain().map(({ io }) => io.offset)).toEqual([0, 1, 0, 1, 2, 7]);
  });

  it("orders about 64 requests for each that it serves, however many wait, and loses none", () => {
    let ordered = 0;
    const scheduler: DiskScheduler = (waiting, head, quantum) => {
      ordered += waiting.length;
      return diskSchedulers.scan(waiting, head, quantum);
    };
    const queue = new CommandQueue({ scheduler, quantum: 1 });
    const random = randomStream(0, "places");
    const add = () => queue.add(jobAt(Math.floor(random() * 9e8)));
    Array.from({ length: 3000 }, add);
    const served = Array.from({ length: 1000 }, () => {
      add();
      return queue.take();
    });
    expect(ordered / 1000).toBeLessThan(70);
    expect(new Set([...served, ...queue.drain()].map((job) => job?.io)).size).toBe(4000);
  });
});
