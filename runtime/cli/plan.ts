import { Planner } from "../analysis/plan/plan.ts";
import { OutFolder } from "../results/out-folder.ts";
import { summarisePlan } from "../results/plan-summary.ts";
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
  const planner = new Planner(await openScenario(source, options));
  const save = options.out === undefined ? undefined : new OutFolder(options.out).json("plan.json");
  const plan = planner.plan({ ...options, streams });
  save?.(plan);
  answer(plan, options.json, summarisePlan);
}
