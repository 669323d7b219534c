import { WorkerPool } from "../../support/worker-pool.ts";
import type { Outcome, Task } from "./task.ts";
/** Does the runs in up to `jobs` processes. */
export async function runInPool(
  tasks: readonly Task[],
  jobs: number,
  finished: (task: Task, outcome: Outcome) => void,
  signal?: AbortSignal,
): Promise<void> {
  const pool = new WorkerPool<Task, Outcome>("commands/sweep/worker");
  const queue = tasks.toReversed();
  const stop = () => pool.discard();
  async function work(): Promise<void> {
    for (let task = queue.pop(); task; task = queue.pop()) {
      const outcome = await pool.ask(task).catch(({ message }: Error) => ({ error: message, badInput: false }));
      signal?.throwIfAborted();
      finished(task, outcome);
    }
  }
  signal?.throwIfAborted();
  signal?.addEventListener("abort", stop);
  try {
    await Promise.all(Array.from({ length: Math.min(jobs, tasks.length) }, work));
  } finally {
    signal?.removeEventListener("abort", stop);
    queue.length = 0;
    stop();
  }
}
