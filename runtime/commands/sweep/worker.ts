import { tuneEngine } from "../../kernel/tune.ts";
import { failureOf, Runner, type Task } from "./task.ts";

// The parent has ended, or has given the study up.
process.on("disconnect", () => process.exit());

tuneEngine();
const runner = new Runner();
process.on("message", async (task: Task) => {
  const outcome = await runner.run(task).catch(failureOf);
  process.send?.(outcome, (error: Error | null) => error && process.exit());
});
