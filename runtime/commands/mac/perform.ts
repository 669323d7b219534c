import { scenarioNameOf } from "../../simulation/run-info.ts";
import { resultFiles } from "../../views/report/html.ts";
import type { Answer, Caller } from "../command.ts";
import { openScenario } from "../open-scenario.ts";
import type { MacRequest } from "./command.ts";
import { mac } from "./mac.ts";
import { macReport } from "./report.ts";
import type { MacResult } from "./result.ts";
import { summariseMac } from "./text.ts";

export async function perform(options: MacRequest, caller: Caller): Promise<Answer<MacResult>> {
  const scenario = await openScenario(options, caller);
  const save = resultFiles(options.out, "mac.json");
  const result = mac(scenario);
  await save?.(result, macReport(scenarioNameOf(scenario), result));
  return { result, text: () => summariseMac(result) };
}
