import { runSuites } from "../validation/check.ts";
import { answerBench, planBench } from "./plan.ts";
import { reportBench } from "./report.ts";
import { runBench, speedBench, tcpBench } from "./speed.ts";
import { sweepBench } from "./sweep.ts";
import { workbenchBench } from "./workbench.ts";

await runSuites(
  {
    speed: speedBench,
    workbench: workbenchBench,
    runs: runBench,
    tcp: tcpBench,
    plan: planBench,
    answers: answerBench,
    sweep: sweepBench,
    report: reportBench,
  },
  process.argv.slice(2),
);
