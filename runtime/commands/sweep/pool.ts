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
): Promise<void> {
  const queue = tasks.toReversed();

  async function work(): Promise<void> {
    let worker: ChildProcess | undefined;
    try {
      for (let task = queue.pop(); task; task = queue.pop()) {
        if (!worker?.connected) worker = startWorker();
        finished(task, await ask(worker, task));
      }
    } finally {
      queue.length = 0;
      if (worker?.connected) worker.disconnect();
    }
  }
  await Promise.all(Array.from({ length: Math.min(jobs, tasks.length) }, work));
}

function startWorker(): ChildProcess {
  const { file, execArgv } = entryPoint("commands/sweep/worker");
  return fork(file, [String(process.pid)], { execArgv, stdio: ["ignore", "ignore", "inherit", "ipc"] });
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
