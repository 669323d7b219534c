import { answer } from "../../cli/output.ts";
import { nameOf } from "../../simulation/run-info.ts";
import { resultFiles } from "../../views/report/html.ts";
import { readCount } from "../options.ts";
import { openScenario, type ScenarioOptions } from "../scenario-options.ts";
import { Planner } from "./planner.ts";
import { planReport } from "./report.ts";
import { summarisePlan } from "./text.ts";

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
