import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { resolve } from "node:path";
import { entryPoint } from "../../support/package.ts";
import { namesInFolder } from "../../support/paths.ts";
import { refuse } from "../../support/problem.ts";
import { prepareFolder } from "../../support/write-file.ts";

export interface SlurmJob {
  /** The command line of every task, before its `--shard` and `--jobs`. */
  readonly args: readonly string[];
  readonly shards: number;
  /** The shards that get a task, in ascending order. */
  readonly indices: readonly number[];
  /** The user's options for sbatch, one word each. */
  readonly sbatch: readonly string[];
  readonly folder: string;
}

/** These would replace the array or its script, or withhold its id. sbatch accepts abbreviations. */
const RESERVED = /^(-a|-Q|--ar|--wr|--qu|--te)/;

/** Runs the shards as one job array, and waits. Gives the states in which its tasks ended, as far as Slurm still knows. */
export async function runOnSlurm(job: SlurmJob): Promise<{ id: string; states: string[] }> {
  const reserved = job.sbatch.find((option) => RESERVED.test(option));
  if (reserved) refuse({ file: "--sbatch" }, `${reserved} would break the job array`, "leave it out");
  const logs = resolve(job.folder, "slurm");
  prepareFolder(logs);

  const ours = [
    "--parsable",
    "--wait",
    `--array=${rangesOf(job.indices)}`,
    "--job-name=studiosim",
    ...outputOptions(logs),
  ];
  const { id, cluster, failed, words } = await submit([...ours, ...job.sbatch], jobScript(job));
  if (id === undefined)
    refuse({ file: "--slurm" }, `sbatch submitted nothing (${words || "no reason given"})`, "check --sbatch and Slurm");
  if (words) remark(words);
  if (failed) remark(`Not every task of Slurm job ${id} succeeded; their output is in ${logs}.`);
  const query = [
    "--noheader",
    "--states=all",
    `--jobs=${id}`,
    "--format=%T",
    ...(cluster ? [`--clusters=${cluster}`] : []),
  ];
  const { stdout } = spawnSync("squeue", query, { encoding: "utf8", timeout: 30_000 });
  return { id, states: [...new Set(stdout?.match(/^[A-Z_]+$/gm))] };
}

export const hasTaskOutput = (folder: string, id: string): boolean =>
  namesInFolder(resolve(folder, "slurm")).some((name) => name.startsWith(`${id}_`) || name === "tasks.out");

/** 0, 1, 2 and 5 become 0-2,5. */
const rangesOf = (indices: readonly number[]): string =>
  indices
    .map((index, at) => {
      const [continues, goesOn] = [indices[at - 1] === index - 1, indices[at + 1] === index + 1];
      return continues ? (goesOn ? "" : `-${index}`) : `,${index}`;
    })
    .join("")
    .slice(1);

const remark = (text: string) => process.stderr.write(`${text}\n`);

const quoted = (word: string) => `'${word.replaceAll("'", `'\\''`)}'`;

function jobScript({ args, shards }: SlurmJob): string {
  const { file, execArgv } = entryPoint("main");
  const command = [process.execPath, ...execArgv, file, ...args].map(quoted).join(" ");
  return `#!/bin/sh
cd ${quoted(process.cwd())} || exit
exec ${command} --shard "$SLURM_ARRAY_TASK_ID/${shards}" --jobs "\${SLURM_CPUS_ON_NODE:-1}"
`;
}

/** Slurm expands `%` in the path, but nothing in one with a backslash: there the tasks have to share a file. */
function outputOptions(logs: string): string[] {
  return logs.includes("\\")
    ? [`--output=${logs.replaceAll("\\", "\\\\")}/tasks.out`, "--open-mode=append"]
    : [`--output=${logs.replaceAll("%", "%%")}/%A_%a.out`];
}

/** Resolves when sbatch ends, which is when the array has. If this process exits first, the array is cancelled. */
async function submit(options: string[], script: string) {
  let sbatch: ChildProcessWithoutNullStreams;
  let [printed, words] = ["", ""];
  const accepted = () => /^(?<id>\d+)(;(?<cluster>.+))?\n/m.exec(printed)?.groups;

  const cancel = () => {
    sbatch.kill();
    const job = accepted();
    if (job?.id) scancel(job.id, job.cluster);
  };
  const interrupt = (signal: NodeJS.Signals) => {
    const exit = () => process.exit(128 + constants.signals[signal]);
    if (accepted()) exit();
    sbatch.stdout.once("data", exit).once("end", exit);
    setTimeout(exit, 3000);
  };

  process.on("exit", cancel).on("SIGINT", interrupt).on("SIGTERM", interrupt).on("SIGHUP", interrupt);
  try {
    // Detached, so that Ctrl-C does not end sbatch before it has told us which job to cancel.
    sbatch = spawn("sbatch", options, { detached: true });
    sbatch.stdout.setEncoding("utf8").on("data", (text: string) => {
      const known = accepted();
      printed += text;
      if (!known && accepted()) remark(`Waiting for Slurm job ${accepted()?.id}.`);
    });
    sbatch.stderr.setEncoding("utf8").on("data", (text: string) => {
      words += text;
    });
    // An sbatch that refuses its options does not read the script.
    sbatch.stdin.on("error", () => {}).end(script);
    const [status] = await once(sbatch, "close");
    return { id: accepted()?.id, cluster: accepted()?.cluster, failed: status !== 0, words: words.trim() };
  } catch (error) {
    const what = `sbatch cannot be started (${error instanceof Error ? error.message : error})`;
    return refuse({ file: "--slurm" }, what, "run this where Slurm's commands are on the PATH, or leave out --slurm");
  } finally {
    process.off("exit", cancel).off("SIGINT", interrupt).off("SIGTERM", interrupt).off("SIGHUP", interrupt);
  }
}

function scancel(id: string, cluster: string | undefined): void {
  const { status } = spawnSync("scancel", cluster ? [`--clusters=${cluster}`, id] : [id], { timeout: 10_000 });
  remark(status === 0 ? `Cancelled Slurm job ${id}.` : `Slurm job ${id} may still be running; try scancel ${id}.`);
}
