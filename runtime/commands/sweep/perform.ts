import { resolve } from "node:path";
import { answer, remark } from "../../cli/output.ts";
import { Progress } from "../../cli/progress.ts";
import { loadScenario } from "../../scenario/load.ts";
import { atFirstPoint, readStudy, type Study, shownVariables } from "../../scenario/study.ts";
import { refuse } from "../../support/problem.ts";
import { plural, showCount } from "../../support/show.ts";
import { quote } from "../../support/wording.ts";
import { readCount } from "../options.ts";
import { loadOptionsOf, type ScenarioOptions } from "../scenario-options.ts";
import { prepareStudyFolder } from "./files.ts";
import { runOnSlurm } from "./slurm.ts";
import { runStudy, type SweepOptions, tasksOf } from "./sweep.ts";
import { Runner } from "./task.ts";
import { listRuns, remarksOn, summariseSweep } from "./text.ts";
import { validate } from "./validate.ts";

interface Options extends ScenarioOptions {
  readonly out?: string;
  readonly jobs?: string;
  readonly shard?: string;
  readonly slurm?: boolean;
  readonly sbatch?: string[];
  readonly list?: boolean;
}

const MAX_JOBS = 1000;
const USUAL_MAX_SHARDS = 100;

export async function sweepCommand(source: string, options: Options): Promise<void> {
  const { out, slurm, json } = options;
  const jobs = readCount(options.jobs, "--jobs", MAX_JOBS);
  const shard = options.shard === undefined ? undefined : readShard(options.shard);
  if (slurm && shard) refuse({ file: "--shard" }, "--slurm makes the shards itself", "leave one of them out");
  if (options.sbatch && !slurm)
    refuse({ file: "--sbatch" }, "this goes only with --slurm", "add that, or leave it out");

  const study = await openStudy(source, loadOptionsOf(options));
  for (const text of await validate(study)) for (const line of text.split("\n")) remark(line);
  if (options.list) return answer(listed(study), json, listRuns);
  if (slurm) await submit(study, jobs, options);

  const result = await runWithProgress(study, { out, shard, jobs: slurm ? undefined : jobs });
  // A shard's part of a point is no answer to look at.
  if (json || !shard) answer(result, json, summariseSweep);
  for (const line of remarksOn(result)) remark(line);
  if (result.failures.length > 0) process.exitCode = result.failures.every(({ badInput }) => badInput) ? 2 : 1;
}

async function openStudy(source: string, overrides: ReturnType<typeof loadOptionsOf>): Promise<Study> {
  try {
    return readStudy(source, overrides);
  } catch (error) {
    // Loading one point finds the ini file's mistakes again, together with those of the other files.
    await loadScenario(source, atFirstPoint(source, overrides));
    throw error;
  }
}

function readShard(text: string): SweepOptions["shard"] {
  const [, index, count] =
    /^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(text) ??
    refuse({ file: "--shard" }, `${quote(text)} is not a shard`, "write I/N, such as 0/4");
  return { index: Number(index), count: Number(count) };
}

const listed = ({ points, repeat }: Study) => ({
  format: 1,
  points: points.map((point) => ({
    variables: shownVariables(point),
    runs: Array.from({ length: repeat }, (_, repetition) => ({ repetition })),
  })),
});

async function runWithProgress(study: Study, options: SweepOptions) {
  const bar = new Progress("runs");
  let last = { total: 0, done: 0, reused: 0 };
  const result = await runStudy(study, {
    ...options,
    onProgress(progress) {
      last = progress;
      bar.update(last.done, last.total, last.reused);
    },
  }).finally(() => bar.stop());
  if (options.out !== undefined)
    remark(`${plural(last.total, "run")} in ${options.out}, ${showCount(last.reused)} reused`);
  return result;
}

async function submit(study: Study, jobs: number | undefined, options: Options): Promise<void> {
  const { out, set = [], config, seed, sbatch = [] } = options;
  if (out === undefined)
    refuse({ file: "--slurm" }, "the jobs have nowhere to keep their runs", "name a shared folder with --out");
  prepareStudyFolder(out);

  const runner = new Runner();
  let missing = 0;
  for (const task of tasksOf(study, out)) {
    // A run that cannot be loaded needs no job; the merge reports it.
    if (!(await runner.isStored(task).catch(() => true)) && ++missing === USUAL_MAX_SHARDS) break;
  }
  if (missing === 0) return;

  const folder = resolve(out);
  const option = (name: string, value?: string) => (value === undefined ? [] : [name, value]);
  const args = [
    ...["sweep", resolve(study.file), "--out", folder],
    ...set.flatMap((setting) => option("--set", setting)),
    ...option("--config", config),
    ...option("--seed", seed),
  ];
  await runOnSlurm({ args, shards: jobs ?? missing, sbatch, folder });
}
