import { type ChildProcess, fork } from "node:child_process";
import { availableParallelism } from "node:os";
import { entryPoint } from "../../support/package.ts";
import type { Outcome, Task } from "./task.ts";

/** In a Slurm job, the cores that it was given. */
export const defaultJobs = (): number => Number(process.env.SLURM_CPUS_ON_NODE) || availableParallelism();

/** Does the tasks in up to `jobs` processes. One that dies costs only its run, and is replaced. */
export async function runInPool(
  tasks: readonly Task[],
  jobs: number,
  finished: (task: Task, outcome: Outcome) => void,
  signal?: AbortSignal,
): Promise<void> {
  const queue = tasks.toReversed();
  const workers = new Set<ChildProcess>();
  function stop(): void {
    queue.length = 0;
    for (const worker of workers) if (worker.connected) worker.disconnect();
  }

  async function work(): Promise<void> {
    let worker: ChildProcess | undefined;
    try {
      for (let task = queue.pop(); task; task = queue.pop()) {
        if (!worker?.connected) worker = startWorker();
        workers.add(worker);
        const outcome = await ask(worker, task);
        signal?.throwIfAborted();
        finished(task, outcome);
      }
    } finally {
      if (worker?.connected) worker.disconnect();
    }
  }
  signal?.throwIfAborted();
  signal?.addEventListener("abort", stop);
  try {
    await Promise.all(Array.from({ length: Math.min(jobs, tasks.length) }, work));
  } finally {
    signal?.removeEventListener("abort", stop);
    stop();
  }
}

function startWorker(): ChildProcess {
  const { file, execArgv } = entryPoint("commands/sweep/worker");
  return fork(file, { execArgv, stdio: ["ignore", "ignore", "inherit", "ipc"] });
}

function ask(worker: ChildProcess, task: Task): Promise<Outcome> {
  return new Promise((resolve) => {
    function settle(outcome: Outcome): void {
      worker.off("message", settle).off("exit", died).off("error", died);
      resolve(outcome);
    }
    function died(cause: Error | number | null, signal?: string | null): void {
      if (worker.connected) worker.disconnect();
      settle({ error: `its process ended (${signal ?? cause}); if memory ran out, lower --jobs`, badInput: false });
    }
    worker.on("message", settle).on("exit", died).on("error", died).send(task);
  });
}
