import { describeProblem } from "../input/problem.ts";
import { defaultScenario } from "../replay/default-scenario.ts";
import { readIoTrace } from "../replay/read-io-trace.ts";
import { type ReplayOptions, replay } from "../replay/replay.ts";
import { replayWriter } from "../replay/save.ts";
import { summariseReplay } from "../results/replay-summary.ts";
import { loadScenario } from "../scenario/load.ts";
import { answer, remark } from "./output.ts";
import { loadOptionsOf, type ScenarioOptions } from "./scenario-options.ts";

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
