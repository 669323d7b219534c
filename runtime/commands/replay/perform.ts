import { readIoTrace } from "../../formats/io-trace/read-io-trace.ts";
import { loadScenario } from "../../scenario/load.ts";
import { argumentsFor } from "../../scenario/source.ts";
import { describeProblem } from "../../support/problem.ts";
import type { Answer, Caller } from "../command.ts";
import type { ReplayRequest } from "./command.ts";
import { defaultScenario } from "./default-scenario.ts";
import { replayWriter } from "./files.ts";
import { replay } from "./replay.ts";
import type { ReplayResult } from "./result.ts";
import { summariseReplay } from "./text.ts";

export async function perform(options: ReplayRequest, { remark }: Caller): Promise<Answer<ReplayResult>> {
  const { operand: file, set, config, seed } = options;
  // First, so that a mistake in it does not wait for a long trace to be read.
  const named =
    options.scenario === undefined ? undefined : await loadScenario(...argumentsFor(options.scenario, options));
  const trace = await readIoTrace(file);
  const scenario = named ?? (await defaultScenario(trace, { set, config, seed }));
  for (const notice of scenario.notices) remark(notice);
  for (const warning of [...scenario.warnings, ...trace.warnings]) remark(`warning: ${describeProblem(warning)}`);
  const save = options.out === undefined ? undefined : replayWriter(options.out, trace);
  const replayed = await replay(trace, scenario, options);
  await save?.(replayed);
  return { result: replayed.result, text: () => summariseReplay(replayed.result) };
}
