import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { runOnSlurm, type SlurmJob } from "../../../../runtime/commands/sweep/slurm.ts";
import { entryPoint } from "../../../../runtime/support/package.ts";
import { InputError } from "../../../../runtime/support/problem.ts";
import { inThisProcess } from "../../../system/support.ts";

let folder: string;
let remarks: string;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "studiosim-slurm-"));
  remarks = "";
  // Nothing but the fakes is on the PATH, so that no test can reach a real cluster.
  vi.stubEnv("PATH", folder);
  vi.spyOn(process.stderr, "write").mockImplementation((text) => {
    remarks += text;
    return true;
  });
});

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  rmSync(folder, { recursive: true });
});

const job = (changes: Partial<SlurmJob> = {}) => ({
  args: ["sweep"],
  shards: 3,
  indices: [0, 1, 2],
  sbatch: [],
  folder,
  ...changes,
});

/** A program that keeps its arguments for `received`, and then does as told. */
const fake = (name: string, body = "") =>
  writeFileSync(join(folder, name), `#!/bin/sh\nprintf '%s\\0' "$@" >"$0.args"\n${body}\n`, { mode: 0o755 });

const received = (name: string) =>
  readFileSync(join(folder, `${name}.args`), "utf8")
    .split("\0")
    .slice(0, -1);

test("a task gets awkward arguments unchanged, with its shard and its CPUs", async () => {
  const args = ["sweep", "my 'best' study", "--set", `a=\${x=1,2}`, '"$HOME" `pwd` \\ *', "one\n#SBATCH -n 9", ""];
  fake("sbatch", '/bin/cat >"$0.script"; echo 7');
  await runOnSlurm(job({ args }));

  fake("node", "pwd -P");
  const script = readFileSync(join(folder, "sbatch.script"), "utf8").replace(process.execPath, join(folder, "node"));
  const env = { SLURM_ARRAY_TASK_ID: "2", SLURM_CPUS_ON_NODE: "4" };
  const task = spawnSync("/bin/sh", ["-c", script], { env, cwd: folder, encoding: "utf8" });
  const { file, execArgv } = entryPoint("main");
  expect(received("node")).toEqual([...execArgv, file, ...args, "--shard", "2/3", "--jobs", "4"]);
  expect(task.stdout).toBe(`${process.cwd()}\n`);
});

test("the user's options come last, where they win, and a % in the folder is no pattern", async () => {
  const sbatch = ["--job-name=my study", "-c", "4"];
  fake("sbatch", "echo 7");
  await runOnSlurm(job({ sbatch, folder: join(folder, "5%j") }));
  expect(received("sbatch").slice(-3)).toEqual(sbatch);
  expect(received("sbatch")).toContain("--array=0-2");
  expect(received("sbatch")).toContain(`--output=${folder}/5%%j/slurm/%A_%a.out`);
});

test.each(["--array=1-9", "-a3", "--wrap=true", "--quiet", "--test-only"])("%s is refused", async (option) => {
  await expect(runOnSlurm(job({ sbatch: [option] }))).rejects.toThrow(`${option} would break the job array`);
});

test("a missing sbatch is bad input", async () => {
  const submission = runOnSlurm(job());
  await expect(submission).rejects.toThrow(InputError);
  await expect(submission).rejects.toThrow("sbatch cannot be started");
});

test("a refused submission is bad input, in sbatch's words", async () => {
  fake("sbatch", "echo 'invalid partition specified' >&2; exit 1");
  const submission = runOnSlurm(job());
  await expect(submission).rejects.toThrow(InputError);
  await expect(submission).rejects.toThrow("invalid partition specified");
});

test("a failed task is only remarked on", async () => {
  fake("sbatch", "echo 7; exit 1");
  await runOnSlurm(job());
  expect(remarks).toContain("Not every task of Slurm job 7 succeeded");
});

async function sweepOnSlurm(...options: string[]) {
  const study = ["--set", "sim-time-limit=1s", "--set", "repeat=4", "--out", join(folder, "study")];
  return inThisProcess("sweep", "fixture", ...study, ...options);
}
const storedRuns = () => readdirSync(join(folder, "study/runs")).length;

test.each([
  ["CANCELLED", "was cancelled"],
  ["", "ended before any task began"],
])("an array that Slurm reports as %j ends the sweep, and nothing runs here", async (state, cause) => {
  fake("sbatch", "echo 7");
  fake("squeue", `echo ${state}`);
  const { status, stderr } = await sweepOnSlurm("--slurm");
  expect([status, stderr, storedRuns()]).toEqual([2, expect.stringContaining(`Slurm job 7 ${cause}`), 0]);
});

test("a resumed study submits only the shards with work, and what failed tasks left is made up here", async () => {
  await sweepOnSlurm("--shard", "1/4", "--jobs", "1");
  fake("sbatch", `echo 7; : >"${folder}/study/slurm/7_0.out"; exit 1`);
  fake("squeue", "echo OUT_OF_MEMORY");
  const { status, stderr } = await sweepOnSlurm("--slurm");
  expect(received("sbatch")).toContain("--array=0,2-3");
  expect([status, stderr, storedRuns()]).toEqual([
    0,
    expect.stringMatching(/left 3 of 4 runs undone \(OUT_OF_MEMORY\).* on one core/),
    4,
  ]);
});

test("Ctrl-C cancels the array, even before sbatch has answered", async () => {
  fake("sbatch", "kill -INT $PPID; /bin/sleep 0.2; echo '7;north'; exec /bin/sleep 20");
  fake("scancel");
  const module = JSON.stringify(new URL("../../../../runtime/commands/sweep/slurm.ts", import.meta.url));
  const code = `import(${module}).then((slurm) => slurm.runOnSlurm(${JSON.stringify(job())}))`;
  const [status] = await once(spawn(process.execPath, [...entryPoint("main").execArgv, "--eval", code]), "close");
  expect(status).toBe(130);
  expect(received("scancel")).toEqual(["--clusters=north", "7"]);
});
