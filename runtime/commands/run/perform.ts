import { drive, interruption } from "../../cli/drive.ts";
import { answer, remark } from "../../cli/output.ts";
import { Simulation } from "../../simulation/simulation.ts";
import { OutFolder } from "../../support/out-folder.ts";
import type { Inspector } from "../../views/inspector/inspect.ts";
import { readOptions } from "../options.ts";
import { openScenario, type ScenarioOptions } from "../scenario-options.ts";
import { runOptions } from "./command.ts";
import { summariseRun } from "./text.ts";
import { writeTrace } from "./trace.ts";

interface RunOptions extends ScenarioOptions, Partial<Record<keyof typeof runOptions, string>> {
  readonly trace?: string;
  readonly out?: string;
  readonly inspect?: boolean;
  readonly reference?: boolean;
}

export async function runCommand(source: string, options: RunOptions): Promise<void> {
  const { replayFrom, speed, port } = readOptions(runOptions, options);
  const scenario = await openScenario(source, options);
  const out = options.out === undefined ? undefined : new OutFolder(options.out);
  let inspector: Inspector | undefined;
  const inspect: Inspector["inspect"] | undefined = options.inspect ? (event) => inspector?.inspect(event) : undefined;
  const simulation = new Simulation(scenario, { inspect, reference: options.reference });
  const save = out && (await import("./files.ts")).runFiles(out, simulation, replayFrom);
  if (options.trace !== undefined) writeTrace(simulation.kernel, options.trace);
  // Last, since an open relay would keep the process alive after a refusal.
  if (inspect)
    inspector = await (await import("../../views/inspector/inspect.ts")).openInspector({ speed, port, remark });

  await (inspector?.drive ?? drive)(simulation, interruption());
  const result = simulation.finish();
  await save?.(result);
  answer(result, options.json, summariseRun);
  for (const warning of result.warnings) remark(`warning: ${warning}`);
}
