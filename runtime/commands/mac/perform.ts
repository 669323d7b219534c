import { answer } from "../../cli/output.ts";
import { nameOf } from "../../simulation/run-info.ts";
import { resultFiles } from "../../views/report/html.ts";
import { openScenario, type ScenarioOptions } from "../scenario-options.ts";
import { mac } from "./mac.ts";
import { macReport } from "./report.ts";
import { summariseMac } from "./text.ts";

interface Options extends ScenarioOptions {
  readonly out?: string;
}

export async function macCommand(source: string, options: Options): Promise<void> {
  const scenario = await openScenario(source, options);
  const save = resultFiles(options.out, "mac.json");
  const result = mac(scenario);
  await save?.(result, macReport(nameOf(scenario), result));
  answer(result, options.json, summariseMac);
}
