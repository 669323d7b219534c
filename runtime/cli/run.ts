import { OutFolder } from "../results/out-folder.ts";
import { runFiles } from "../results/run-files.ts";
import { summariseRun } from "../results/run-summary.ts";
import { writeTrace } from "../results/trace.ts";
import { Simulation } from "../run/simulation.ts";
import { answer, remark } from "./output.ts";
import { openScenario, type ScenarioOptions } from "./scenario-options.ts";

interface RunOptions extends ScenarioOptions {
  readonly trace?: string;
  readonly out?: string;
}

export async function runCommand(source: string, options: RunOptions): Promise<void> {
  const simulation = new Simulation(await openScenario(source, options));
  if (options.trace !== undefined) writeTrace(simulation.kernel, options.trace);
  const save = options.out === undefined ? undefined : runFiles(new OutFolder(options.out), simulation);
  const result = simulation.run();
  save?.(result);
  answer(result, options.json, summariseRun);
  for (const warning of result.warnings) remark(`warning: ${warning}`);
}
