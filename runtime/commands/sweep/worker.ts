import { tuneEngine } from "../../kernel/tune.ts";
import { serveTasks } from "../../support/worker-pool.ts";
import { failureOf, Runner, type Task } from "./task.ts";

tuneEngine();
const runner = new Runner();
serveTasks((task: Task) => runner.run(task).catch(failureOf));
