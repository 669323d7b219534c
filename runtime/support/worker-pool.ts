import type { ChildProcess } from "node:child_process";
import { fork } from "node:child_process";
import { availableParallelism } from "node:os";
import { entryPoint } from "./package.ts";
/** In a Slurm job, the cores that it was given. */
export const defaultJobs = (): number => Number(process.env.SLURM_CPUS_ON_NODE) || availableParallelism();

export class WorkerDied extends Error {}

/** Has a process for each task that is asked at once. One that dies costs only its task, and is replaced. */
export class WorkerPool<Task extends object, Answer> {
  private readonly entry: Parameters<typeof entryPoint>[0];
  private readonly workers = new Set<ChildProcess>();
  private readonly idle: ChildProcess[] = [];
  private isClosed = false;

  constructor(entry: WorkerPool<Task, Answer>["entry"]) {
    this.entry = entry;
  }

  async ask(task: Task): Promise<Answer> {
    if (this.isClosed) throw new WorkerDied("the work was given up");
    const idle = this.idle.pop();
    const worker = idle?.connected ? idle : this.start();
    const answer = await answerOf<Answer>(worker, task);
    this.idle.push(worker);
    return answer;
  }

  /** Ends the processes, whatever they are doing. */
  discard(): void {
    this.isClosed = true;
    for (const worker of this.workers) if (worker.connected) worker.disconnect();
  }

  private start(): ChildProcess {
    const { file, execArgv } = entryPoint(this.entry);
    const worker = fork(file, { execArgv, serialization: "advanced", stdio: ["ignore", "ignore", "inherit", "ipc"] });
    this.workers.add(worker);
    return worker;
  }
}

function answerOf<Answer>(worker: ChildProcess, task: object): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const stopListening = () => worker.off("message", answered).off("exit", died).off("error", died);
    function answered(answer: Answer): void {
      stopListening();
      resolve(answer);
    }
    function died(cause: Error | number | null, signal?: string | null): void {
      stopListening();
      if (worker.connected) worker.disconnect();
      reject(new WorkerDied(`its process ended (${signal ?? cause}); if memory ran out, lower --jobs`));
    }
    worker.on("message", answered).on("exit", died).on("error", died).send(task);
  });
}

/** Makes this process one of a pool's. It ends when its parent does, or gives the work up. */
export function serveTasks<Task, Answer extends object>(answer: (task: Task) => Promise<Answer>): void {
  process.on("disconnect", () => process.exit());
  process.on("message", async (task: Task) =>
    process.send?.(await answer(task), (error: Error | null) => error && process.exit()),
  );
}
