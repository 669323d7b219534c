import { Worker } from "node:worker_threads";
import { Queue } from "../../../../machines/core/containers/queue.ts";
import type { Nanos } from "../../../../machines/core/units.ts";

/** A gap between two looks at the clock of over half a millisecond was spent off the core, and does not count. */
const SPIN = `
  const { parentPort } = require("node:worker_threads");
  parentPort.on("message", (millis) => {
    for (let burnt = 0, last = performance.now(); burnt < millis; ) {
      const now = performance.now();
      if (now - last < 0.5) burnt += now - last;
      last = now;
    }
    parentPort.postMessage(null);
  });`;

/** Really uses CPU time, on up to `most` worker threads, so that the module itself stays responsive. */
export class Burner {
  private readonly most: number;
  private readonly workers: Worker[] = [];
  private readonly free: Worker[] = [];
  private readonly waiting = new Queue<{ time: Nanos; done: () => void }>();

  constructor(most: number) {
    this.most = most;
  }

  burn(time: Nanos, done: () => void): void {
    this.waiting.push({ time, done });
    if (this.free.length === 0 && this.workers.length < this.most) {
      const worker = new Worker(SPIN, { eval: true, execArgv: [] });
      this.workers.push(worker);
      this.free.push(worker);
    }
    this.dispatch();
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }

  private dispatch(): void {
    const worker = this.waiting.length > 0 ? this.free.pop() : undefined;
    const job = worker && this.waiting.shift();
    if (!worker || !job) return;
    worker.once("message", () => {
      this.free.push(worker);
      job.done();
      this.dispatch();
    });
    worker.postMessage(job.time / 1e6);
  }
}
