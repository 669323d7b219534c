import { runSuites } from "../validation/check.ts";
import { planBench } from "./plan.ts";

await runSuites({ plan: planBench }, process.argv.slice(2));
