import { mac } from "../mac/mac.ts";
import { summariseMac } from "../results/mac-summary.ts";
import { OutFolder } from "../results/out-folder.ts";
import { answer } from "./output.ts";
import { openScenario, type ScenarioOptions } from "./scenario-options.ts";

interface Options extends ScenarioOptions {
  readonly out?: string;
}

export async function macCommand(source: string, options: Options): Promise<void> {
  const scenario = await openScenario(source, options);
  const save = options.out === undefined ? undefined : new OutFolder(options.out).json("mac.json");
  const result = mac(scenario);
  save?.(result);
  answer(result, options.json, summariseMac);
}
