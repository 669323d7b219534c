import { join } from "node:path";
import { mac } from "../mac/mac.ts";
import { summariseMac } from "../results/mac-summary.ts";
import { prepareFolder, refuseIfForeign, writeWhole } from "../results/write-file.ts";
import { answer } from "./output.ts";
import { openScenario, type ScenarioOptions } from "./scenario-options.ts";

interface Options extends ScenarioOptions {
  readonly out?: string;
}

function writerTo(folder: string) {
  const file = join(folder, "mac.json");
  prepareFolder(folder);
  refuseIfForeign(file, /^\{\s*"format"/);
  return (result: object) => writeWhole(file, `${JSON.stringify(result, null, 2)}\n`);
}

export async function macCommand(source: string, options: Options): Promise<void> {
  const scenario = await openScenario(source, options);
  const save = options.out === undefined ? undefined : writerTo(options.out);
  const result = mac(scenario);
  save?.(result);
  answer(result, options.json, summariseMac);
}
