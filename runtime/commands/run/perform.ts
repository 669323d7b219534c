import type { RunResult } from "../../simulation/result.ts";
import { Simulation } from "../../simulation/simulation.ts";
import { OutFolder } from "../../support/out-folder.ts";
import { stepByStep } from "../../support/steps.ts";
import type { Inspector } from "../../views/inspector/inspect.ts";
import type { Answer, Caller } from "../command.ts";
import { openScenario } from "../open-scenario.ts";
import type { RunRequest } from "./command.ts";
import { summariseRun } from "./text.ts";
import { writeTrace } from "./trace.ts";

export async function perform(options: RunRequest, caller: Caller): Promise<Answer<RunResult>> {
  const { reference, speed, port } = options;
  const scenario = await openScenario(options, caller);
  const out = options.out === undefined ? undefined : new OutFolder(options.out);
  let inspector: Inspector | undefined;
  const inspect: Inspector["inspect"] | undefined = options.inspect ? (event) => inspector?.inspect(event) : undefined;
  const simulation = new Simulation(scenario, { inspect, reference });
  const { kernel } = simulation;
  const save = out && (await import("./files.ts")).runFiles(out, simulation, options.replayFrom);
  if (options.trace !== undefined) writeTrace(kernel, options.trace);
  options.watch?.({ observations: kernel.observations, messages: kernel.deliveries, scheduler: kernel.watchScheduler });
  // Last, since an open relay would keep the process alive after a refusal.
  if (inspect)
    inspector = await (await import("../../views/inspector/inspect.ts")).openInspector({
      speed,
      port,
      remark: caller.remark,
    });
  const stop = caller.interruption();
  await (inspector && stop
    ? inspector.drive(simulation, stop)
    : stepByStep(simulation.steps(), { signal: stop, onProgress: caller.onProgress }).catch((error) => {
        if (error !== stop?.reason) throw error;
      }));
  const result = simulation.finish();
  await save?.(result);
  return { result, text: () => summariseRun(result), remarks: result.warnings.map((warning) => `warning: ${warning}`) };
}
