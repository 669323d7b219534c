import { join } from "node:path";
import type { Nanos } from "../../../machines/core/units.ts";
import { MdlLogs } from "../../formats/mdl/log-files.ts";
import { recordVectors, ScalarFile } from "../../formats/omnet/result-files.ts";
import type { RunResult, ServiceResult } from "../../simulation/result.ts";
import { runInfoOf } from "../../simulation/run-info.ts";
import { scalarsOf, unitOf } from "../../simulation/scalars.ts";
import type { Simulation } from "../../simulation/simulation.ts";
import type { OutFolder } from "../../support/out-folder.ts";
import { reportFile } from "../../views/report/html.ts";
import { runReport } from "./report/report.ts";

const SERVICE_COLUMNS = [
  "streamId",
  "film",
  "mode",
  "outcome",
  "reason",
  "orderedSeconds",
  "endedSeconds",
  "startupSeconds",
  "firstBlock",
  "blocks",
  "bits",
  "lateBlocks",
  "stallSeconds",
  "stagingSeconds",
  "lostBlocks",
  "lostBits",
  "overflows",
  "feedbackMessages",
  "peakBufferBits",
] as const satisfies readonly (keyof ServiceResult)[];

/** Begins a run's files, and gives the way to finish them with its result. */
export function runFiles(
  out: OutFolder,
  simulation: Simulation,
  replayFrom?: Nanos,
): (result: RunResult) => Promise<void> {
  const { kernel, scenario } = simulation;
  const info = runInfoOf(scenario);
  const writeJson = out.json("result.json");
  const writeServices = out.csv("services.csv", ["client", ...SERVICE_COLUMNS]);
  const writeScalars = out.csv("scalars.csv", ["module", "name", "value", "unit"]);
  const writeConfiguration = out.csv("configuration.csv", ["key", "value"]);
  const [writeReport, reportOf] = [reportFile(out), runReport(simulation, replayFrom)];
  const sca = new ScalarFile(join(out.path, "result.sca"));
  recordVectors(kernel, join(out.path, "result.vec"), info, scenario.vectors);
  const logs = new MdlLogs(out.path, scenario.modules.modules);
  kernel.watch(kernel.observations, {
    next: ({ source, observation }) => logs.note(source, observation),
    complete: () => logs.finish(),
  });

  return async (result) => {
    const scalars = scalarsOf(result);
    writeJson(result);
    writeServices(
      result.clients.flatMap(({ id, services }) =>
        services.map((service) => [id, ...SERVICE_COLUMNS.map((column) => service[column])]),
      ),
    );
    writeScalars(scalars.map(({ module, name, value }) => [module, name, value, unitOf(name)]));
    writeConfiguration(Object.entries({ version: info.version, ...info.configuration }));
    sca.addRun(info, scalars);
    sca.finish();
    await writeReport(await reportOf(result));
  };
}
