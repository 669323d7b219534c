import { runSuites } from "../validation/check.ts";
import { planBench } from "./plan.ts";
import { sweepBench } from "./sweep.ts";

await runSuites({ plan: planBench, sweep: sweepBench }, process.argv.slice(2));
