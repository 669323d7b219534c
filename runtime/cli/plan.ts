import { Planner } from "../analysis/plan/plan.ts";
import { resultFiles } from "../report/html.ts";
import { planReport } from "../report/plan.ts";
import { summarisePlan } from "../results/plan-summary.ts";
import { nameOf } from "../results/run-info.ts";
import { readCount } from "./options.ts";
import { answer } from "./output.ts";
import { openScenario, type ScenarioOptions } from "./scenario-options.ts";

interface Options extends ScenarioOptions {
  readonly verify?: boolean;
  readonly codecs?: boolean;
  readonly streams?: string;
  readonly out?: string;
}

export async function planCommand(source: string, options: Options): Promise<void> {
  const streams = readCount(options.streams, "--streams", 1e6);
  const scenario = await openScenario(source, options);
  const planner = new Planner(scenario);
  const save = resultFiles(options.out, "plan.json");
  const plan = planner.plan({ ...options, streams });
  await save?.(plan, planReport(nameOf(scenario), plan, planner.capacity));
  answer(plan, options.json, summarisePlan);
}
