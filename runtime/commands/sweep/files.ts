import { csvTable } from "../../formats/csv/csv.ts";
import { OMNET_BEGINNING, writeScalars } from "../../formats/omnet/result-files.ts";
import { loadScenario } from "../../scenario/load.ts";
import type { Study } from "../../scenario/study.ts";
import { Findings } from "../../support/findings.ts";
import type { OutFolder } from "../../support/out-folder.ts";
import type { ResultKind } from "../../support/result-kinds.ts";
import { jsonDocument } from "../../support/result-kinds.ts";
import { reportFile } from "../../views/report/html.ts";
import { findingsOf, subjectOf } from "../../views/report/subject.ts";
import { sweepReport } from "./report.ts";
import type { PointResult, SweepResult } from "./result.ts";
import type { Finished } from "./task.ts";

export const STUDY_RESULT: ResultKind = {
  document: jsonDocument("study", "version"),
  partial: /"badInput": false/,
  marks: ["report", "storedRuns"],
};

/** Opens the folder's files before the study, and gives the way to write its result into them. */
export function studyFiles(out: OutFolder, { file, overrides, points: [point = {}], varied }: Study) {
  const names = Object.keys(point);
  const writeRuns = csvTable(out, "runs.csv", [
    "run",
    "repetition",
    "seed",
    "fingerprint",
    ...names,
    "metric",
    "value",
  ]);
  const writePoints = csvTable(out, "points.csv", ["point", "runs", ...names, "metric", "mean", "low", "high"], 2);
  const sca = out.open("study.sca", OMNET_BEGINNING);
  const [writeJson, writeReport] = [out.json("study.json"), reportFile(out)];
  return async (result: SweepResult, runs: readonly Finished[]): Promise<string[]> => {
    const [first] = runs;
    if (first === undefined) return [];
    writeRuns(runRows(runs));
    writePoints(pointRows(result));
    writeScalars(sca, runs);
    writeJson(documentOf(result, first, runs));
    // The picture shows the first point, if that can be built.
    const scenario = await new Findings().attemptAsync(() => loadScenario(file, { ...overrides, variables: point }));
    const subject =
      scenario && subjectOf(scenario, findingsOf(scenario, componentsIn(result.points[0]?.metrics ?? {})));
    const inputs = new Map([
      ...(subject?.inputs ?? []),
      ...varied.map(({ entry }) => [entry.key, entry.value] as const),
    ]);
    await writeReport({ ...sweepReport(first.info.scenario, result), ...subject, inputs: [...inputs] });
    // A run with bad input can never be done, so the study is complete without it.
    return out.commit(result.failures.some(({ badInput }) => !badInput));
  };
}

const componentsIn = (metrics: PointResult["metrics"]) =>
  Object.fromEntries(
    Object.entries(metrics).flatMap(([name, { mean }]) => {
      const address = /^(.+)\.utilisation$/.exec(name)?.[1];
      return address === undefined ? [] : [[address, { utilisation: mean }]];
    }),
  );

function* runRows(runs: readonly Finished[]) {
  for (const { name, info, fingerprint, metrics } of runs) {
    const run = [name, info.repetition, info.seed, fingerprint, ...Object.values(info.variables)];
    for (const metric of Object.entries(metrics)) yield [...run, ...metric];
  }
}

function* pointRows(result: SweepResult) {
  for (const [index, { variables, runs, metrics }] of result.points.entries()) {
    for (const [metric, { mean, low, high }] of Object.entries(metrics))
      yield [index, runs.length, ...Object.values(variables), metric, mean, low, high];
  }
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
