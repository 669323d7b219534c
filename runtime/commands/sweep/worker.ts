import { Worker } from "node:worker_threads";
import { tuneEngine } from "../../kernel/tune.ts";
import { failureOf, Runner, type Task } from "./task.ts";

// A run never yields, so only another thread can notice that the parent was killed.
const WATCHDOG = `setInterval(() => {
  if (process.ppid !== ${Number(process.argv[2])}) process.kill(process.pid, "SIGKILL");
}, 100)`;
new Worker(WATCHDOG, { eval: true, execArgv: [] }).unref();

tuneEngine();
const runner = new Runner();
process.on("message", async (task: Task) => {
  const outcome = await runner.run(task).catch(failureOf);
  process.send?.(outcome, (error: Error | null) => error && process.exit());
});
