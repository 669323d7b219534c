import { readStudy, type Study, type StudyOptions } from "../../scenario/study.ts";
import { refuse } from "../../support/problem.ts";
import { prepareStudyFolder, saveStudy } from "./files.ts";
import { defaultJobs, runInPool } from "./pool.ts";
import { resultOf, type SweepResult } from "./result.ts";
import type { Outcome, Task } from "./task.ts";
import { validate } from "./validate.ts";

export type { Estimate, Failure, PointResult, SweepResult } from "./result.ts";

export interface SweepProgress {
  readonly total: number;
  /** Reused and failed runs included. */
  readonly done: number;
  readonly reused: number;
}

export interface SweepOptions extends StudyOptions {
  /** How many runs go at once. By default, one a core. */
  readonly jobs?: number;
  /** Where runs are kept and reused, and the results are written. Without it nothing is written. */
  readonly out?: string;
  /** Only every `count`-th run, from `index`. A later sweep of the same folder merges the shards. */
  readonly shard?: { readonly index: number; readonly count: number };
  readonly onProgress?: (progress: SweepProgress) => void;
}

/** Runs a parameter study. A run that fails is listed under `failures`, and the others go on. */
export async function sweep(source: string, options: SweepOptions = {}): Promise<SweepResult> {
  const study = readStudy(source, options);
  await validate(study);
  return runStudy(study, options);
}

export async function runStudy(study: Study, options: SweepOptions): Promise<SweepResult> {
  checkOptions(options);
  const { out, shard, jobs = defaultJobs(), onProgress } = options;
  if (out !== undefined) prepareStudyFolder(out);
  const tasks = tasksOf(study, out).filter((_, run) => !shard || run % shard.count === shard.index);

  const outcomes = new Map<Task, Outcome>();
  let reused = 0;
  const report = () => onProgress?.({ total: tasks.length, done: outcomes.size, reused });
  report();
  await runInPool(tasks, jobs, (task, outcome) => {
    outcomes.set(task, outcome);
    if ("reused" in outcome && outcome.reused) reused++;
    report();
  });

  const inOrder = tasks.map((task) => [task, outcomes.get(task) as Outcome] as const);
  const result = resultOf(inOrder);
  const finished = inOrder.flatMap(([, outcome]) => ("error" in outcome ? [] : outcome));
  if (out !== undefined && !shard) await saveStudy(out, result, finished);
  return result;
}

export const tasksOf = ({ file, overrides, onlySeedVaries, points, repeat }: Study, out?: string): Task[] =>
  points.flatMap((variables) =>
    Array.from({ length: repeat }, (_, repetition) => ({
      file,
      overrides,
      onlySeedVaries,
      variables,
      repetition,
      out,
    })),
  );

function checkOptions({ jobs = 1, shard, out }: SweepOptions): void {
  if (!Number.isInteger(jobs) || jobs < 1) refuse({ file: "--jobs" }, `${jobs} is out of range`, "give 1 or more");
  if (!shard) return;
  const { index, count } = shard;
  const place = { file: "--shard" };
  if (!(Number.isInteger(index) && Number.isInteger(count) && index >= 0 && index < count))
    refuse(place, `there is no shard ${index}/${count}`, "write I/N, with I from 0 to N - 1");
  if (out === undefined) refuse(place, "a shard has nowhere to keep its runs", "name a shared folder with --out");
}
