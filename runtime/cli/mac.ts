import { mac } from "../mac/mac.ts";
import { resultFiles } from "../report/html.ts";
import { macReport } from "../report/mac.ts";
import { summariseMac } from "../results/mac-summary.ts";
import { nameOf } from "../results/run-info.ts";
import { answer } from "./output.ts";
import { openScenario, type ScenarioOptions } from "./scenario-options.ts";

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
