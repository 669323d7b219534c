import { scenarioNameOf } from "../../simulation/run-info.ts";
import { resultFiles } from "../../views/report/html.ts";
import type { Answer, Caller } from "../command.ts";
import { openScenario } from "../open-scenario.ts";
import type { PlanRequest } from "./command.ts";
import { Planner } from "./planner.ts";
import { planReport } from "./report.ts";
import type { PlanResult } from "./result.ts";
import { summarisePlan } from "./text.ts";

export async function perform(options: PlanRequest, caller: Caller): Promise<Answer<PlanResult>> {
  const scenario = await openScenario(options, caller);
  const planner = new Planner(scenario);
  const save = resultFiles(options.out, "plan.json");
  const result = planner.plan(options);
  await save?.(result, planReport(scenarioNameOf(scenario), result, planner.capacity));
  return { result, text: () => summarisePlan(result) };
}
