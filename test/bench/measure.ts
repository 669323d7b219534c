import { spawnSync } from "node:child_process";

export const REPEATS = 3;

export const median = (values: readonly number[]) => values.toSorted((a, b) => a - b)[values.length >> 1] as number;

/** Runs Node once, and gives the wall time with what it printed. */
export function timed(args: readonly string[]) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8", maxBuffer: 1 << 30 });
  if (status !== 0) throw new Error(`${args.join(" ")} failed: ${stderr}`);
  return { seconds: (performance.now() - start) / 1000, stdout };
}

export function medianRun(args: readonly string[]) {
  const runs = Array.from({ length: REPEATS }, () => timed(args));
  return { seconds: median(runs.map(({ seconds }) => seconds)), stdout: runs[0].stdout };
}
