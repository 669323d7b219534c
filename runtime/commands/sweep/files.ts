import { join } from "node:path";
import { writeCsv } from "../../formats/csv/csv.ts";
import { ScalarFile } from "../../formats/omnet/result-files.ts";
import { OutFolder } from "../../support/out-folder.ts";
import { prepareFolder, refuseIfForeign, writeWhole } from "../../support/write-file.ts";
import { REPORT_BEGINNING, reportFile } from "../../views/report/html.ts";
import { sweepReport } from "./report.ts";
import type { SweepResult } from "./result.ts";
import { runsFolder } from "./store.ts";
import type { Finished } from "./task.ts";

const BEGINNINGS = {
  "study.json": /^\{\s*"format": 1,\s*"version"/,
  "runs.csv": /^run,repetition,seed,fingerprint,/,
  "points.csv": /^point,runs,/,
  "report.html": REPORT_BEGINNING,
  "study.sca": /^version 3\n(run studiosim-|\0)/,
};

export function prepareStudyFolder(out: string): void {
  prepareFolder(out);
  for (const [name, beginning] of Object.entries(BEGINNINGS)) refuseIfForeign(join(out, name), beginning);
  prepareFolder(runsFolder(out));
}

export async function saveStudy(out: string, result: SweepResult, runs: readonly Finished[]): Promise<void> {
  const [first] = runs;
  if (first === undefined) return;
  const names = Object.keys(first.info.variables);

  function* runRows() {
    for (const { name, info, fingerprint, metrics } of runs) {
      const run = [name, info.repetition, info.seed, fingerprint, ...Object.values(info.variables)];
      for (const metric of Object.entries(metrics)) yield [...run, ...metric];
    }
  }
  function* pointRows() {
    for (const [index, { variables, runs, metrics }] of result.points.entries()) {
      for (const [metric, { mean, low, high }] of Object.entries(metrics))
        yield [index, runs.length, ...Object.values(variables), metric, mean, low, high];
    }
  }
  writeCsv(join(out, "runs.csv"), ["run", "repetition", "seed", "fingerprint", ...names, "metric", "value"], runRows());
  writeCsv(join(out, "points.csv"), ["point", "runs", ...names, "metric", "mean", "low", "high"], pointRows());

  const scalars = new ScalarFile(join(out, "study.sca"));
  for (const run of runs) scalars.addRun(run.info, run.scalars);
  scalars.finish();

  writeWhole(join(out, "study.json"), `${JSON.stringify(documentOf(result, first, runs), null, 2)}\n`);
  await reportFile(new OutFolder(out))(sweepReport(first.info.scenario, result));
}

/** The first run's configuration in full, and for each run its stored name and what differs. */
function documentOf(result: SweepResult, first: Finished, runs: readonly Finished[]) {
  const { scenario, seed, configuration } = first.info;
  let next = 0;
  function detailsOf({ name, info }: Finished) {
    const differing = Object.entries(info.configuration).filter(([key, text]) => configuration[key] !== text);
    return { name, configuration: Object.fromEntries(differing) };
  }
  const points = result.points.map((point) => ({
    ...point,
    runs: point.runs.map((run) => ({ ...run, ...detailsOf(runs[next++] as Finished) })),
  }));
  return { ...result, scenario, seed, configuration, points };
}
