import { resolve } from "node:path";
import type { Study } from "../../scenario/study.ts";
import { OutFolder } from "../../support/out-folder.ts";
import { refuse } from "../../support/problem.ts";
import { plural, showCount } from "../../support/show.ts";
import { prepareFolder } from "../../support/write-file.ts";
import type { Answer, Caller } from "../command.ts";
import type { SweepRequest } from "./command.ts";
import { studyFiles } from "./files.ts";
import { openStudy } from "./open-study.ts";
import type { SweepResult } from "./result.ts";
import { runOnSlurm } from "./slurm.ts";
import { runsFolder } from "./store.ts";
import { runStudy, tasksOf } from "./sweep.ts";
import { Runner } from "./task.ts";
import { remarksOn, summariseSweep } from "./text.ts";

const USUAL_MAX_SHARDS = 100;

export async function perform(options: SweepRequest, caller: Caller): Promise<Answer<SweepResult>> {
  const { out, slurm, shard, jobs } = options;
  if (slurm && shard) refuse({ file: "--shard" }, "--slurm makes the shards itself", "leave one of them out");
  if (options.sbatch.length > 0 && !slurm)
    refuse({ file: "--sbatch" }, "this goes only with --slurm", "add that, or leave it out");
  if (shard && out === undefined)
    refuse({ file: "--shard" }, "a shard has nowhere to keep its runs", "name a shared folder with --out");
  const study = await openStudy(options, caller);
  const save = out === undefined || shard ? undefined : studyFiles(new OutFolder(out), study);
  if (out !== undefined) prepareFolder(runsFolder(out));
  if (slurm) await submit(study, options);
  const { result, finished } = await runStudy(study, { out, shard, jobs: slurm ? undefined : jobs }, caller.onProgress);
  await save?.(result, finished);
  const reused = finished.filter((run) => run.reused).length;
  if (out !== undefined)
    caller.remark(`${plural(finished.length + result.failures.length, "run")} in ${out}, ${showCount(reused)} reused`);
  const { failures } = result;
  return {
    result,
    // A shard's part of a point is not worth a table.
    text: () => (shard ? [] : summariseSweep(result)),
    remarks: remarksOn(result),
    status: failures.length === 0 ? 0 : failures.every(({ badInput }) => badInput) ? 2 : 1,
  };
}

async function submit(study: Study, { out, set, config, seed, jobs, sbatch }: SweepRequest): Promise<void> {
  if (out === undefined)
    refuse({ file: "--slurm" }, "the jobs have nowhere to keep their runs", "name a shared folder with --out");
  const runner = new Runner();
  let missing = 0;
  for (const task of tasksOf(study, out)) {
    // A run that cannot be loaded needs no job; the merge reports it.
    if (!(await runner.isStored(task).catch(() => true)) && ++missing === USUAL_MAX_SHARDS) break;
  }
  if (missing === 0) return;
  const folder = resolve(out);
  const option = (name: string, value?: string | number) => (value === undefined ? [] : [name, String(value)]);
  const args = [
    ...["sweep", resolve(study.file), "--out", folder],
    ...set.flatMap((setting) => option("--set", setting)),
    ...option("--config", config),
    ...option("--seed", seed),
  ];
  await runOnSlurm({ args, shards: jobs ?? missing, sbatch, folder });
}
