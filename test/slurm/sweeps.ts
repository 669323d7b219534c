import { type ChildProcess, execFile, execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual, promisify } from "node:util";
import { NODE_ARGS } from "../system/support.ts";
import type { Check } from "../validation/check.ts";
import type { Cluster } from "./cluster.ts";

interface Point {
  readonly runs: readonly { readonly fingerprint: string }[];
  readonly metrics: unknown;
}

const SETTINGS = [
  "sim-time-limit=5s",
  "Film.*.duration=1min",
  "repeat=2",
  `Server.deadlineQuantum=\${quantum=50ms,250ms,500ms}`,
];
const STUDY = ["sweep", "schedulers", ...SETTINGS.flatMap((setting) => ["--set", setting])];
const RUNS = 6;

const holds = (name: string, fact: boolean): Check => ({ name, measured: Number(fact), expected: 1 });
const fingerprints = (points: Point[]) => points.flatMap(({ runs }) => runs.map(({ fingerprint }) => fingerprint));
const metrics = (points: Point[]) => points.map((point) => point.metrics);

export async function* checkSweeps(cluster: Cluster, folder: string): AsyncGenerator<Check> {
  const children = new Set<ChildProcess>();
  process.on("exit", () => {
    for (const child of children) child.kill();
  });
  function sweep(out: string, ...options: string[]) {
    const args = [...NODE_ARGS, ...STUDY, "--out", out, ...options];
    const running = promisify(execFile)(process.execPath, args, { env: cluster.env, cwd: folder });
    children.add(running.child);
    return running;
  }
  const pointsOf = ({ stdout }: { stdout: string }): Point[] => JSON.parse(stdout).points;

  const awkward = "it's 100%j";
  const shards = Promise.all([0, 1, 2].map((shard) => sweep("shards", "--shard", `${shard}/3`, "--jobs", "1")));
  const [one, two, merged, onSlurm] = await Promise.all([
    sweep("one", "--json", "--jobs", "1").then(pointsOf),
    sweep("two", "--json", "--jobs", "2"),
    shards.then(() => sweep("shards", "--json", "--jobs", "1")),
    sweep(awkward, "--json", "--slurm", "--jobs", "3"),
  ]);

  yield { name: "runs with one job", measured: fingerprints(one).length, expected: RUNS };
  for (const [name, output] of Object.entries({ "two jobs": two, "three shards": merged, Slurm: onSlurm })) {
    const points = pointsOf(output);
    yield holds(`${name}: the same fingerprints`, isDeepStrictEqual(fingerprints(points), fingerprints(one)));
    yield holds(`${name}: the same metrics`, isDeepStrictEqual(metrics(points), metrics(one)));
  }
  // The merge would hide shards that failed, by doing their runs itself.
  yield holds("Slurm: the merge found every run done", onSlurm.stderr.includes(` ${RUNS} reused`));
  yield holds("three shards: the merge found every run done", merged.stderr.includes(` ${RUNS} reused`));
  yield { name: "files of task output", measured: readdirSync(join(folder, awkward, "slurm")).length, expected: 3 };

  const refused = await sweep("refused", "--slurm", "--sbatch=--partition=nowhere").catch((error) => error);
  yield { name: "exit status when sbatch refuses", measured: refused.code, expected: 2 };
  yield holds("the refusal is in sbatch's words", /invalid partition/i.test(refused.stderr));

  const cancelled = sweep("cancelled", "--slurm", "--sbatch=--hold", "--sbatch=--job-name=doomed").catch(
    (error) => error,
  );
  await cluster.until("the array to be cancelled is queued", () => cluster.jobs().length > 0);
  execFileSync("scancel", ["--name=doomed"], { env: cluster.env });
  const { code, stderr } = await cancelled;
  yield holds("a cancelled array ends the sweep with that cause", code === 2 && stderr.includes("was cancelled"));
  yield {
    name: "runs done here after that",
    measured: readdirSync(join(folder, "cancelled/runs")).length,
    expected: 0,
  };

  const held = sweep("held", "--slurm", "--sbatch=--hold", "--sbatch=--job-name=my study");
  const ended = held.catch(() => {});
  await cluster.until("the held array is queued", () => cluster.jobs().length > 0);
  yield holds("the user's job name wins over ours", cluster.jobs()[0] === "my study");
  held.child.kill("SIGINT");
  await ended;
  yield { name: "jobs left after Ctrl-C", measured: cluster.jobs().length, expected: 0 };
}
