import { answer, remark } from "../../cli/output.ts";
import { readIoTrace } from "../../formats/io-trace/read-io-trace.ts";
import { loadScenario } from "../../scenario/load.ts";
import { describeProblem } from "../../support/problem.ts";
import { loadOptionsOf, type ScenarioOptions } from "../scenario-options.ts";
import { defaultScenario } from "./default-scenario.ts";
import { replayWriter } from "./files.ts";
import { type ReplayOptions, replay } from "./replay.ts";
import { summariseReplay } from "./text.ts";

interface Options extends ScenarioOptions, ReplayOptions {
  readonly out?: string;
}

export async function replayCommand(file: string, source: string | undefined, options: Options): Promise<void> {
  const overrides = loadOptionsOf(options);
  // First, so that a slip in it does not wait for a long trace to be read.
  const named = source === undefined ? undefined : await loadScenario(source, overrides);
  const trace = await readIoTrace(file);
  const scenario = named ?? (await defaultScenario(trace, overrides));
  for (const notice of scenario.notices) remark(notice);
  for (const warning of [...scenario.warnings, ...trace.warnings]) remark(`warning: ${describeProblem(warning)}`);

  const save = options.out === undefined ? undefined : replayWriter(options.out, trace);
  const replayed = await replay(trace, scenario, options);
  await save?.(replayed);
  answer(replayed.result, options.json, summariseReplay);
}
