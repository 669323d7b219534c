import { execFileSync, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { NODE_ARGS } from "../system/support.ts";

export const REPEATS = Number(process.env.REPEATS ?? 3);

export const median = (values: readonly number[]) => values.toSorted((a, b) => a - b)[values.length >> 1] as number;

const TELL_PEAK = 'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';

/** Runs Node once, and gives the wall time and the peak memory with what it printed. */
export function timed(args: readonly string[]) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", TELL_PEAK, ...args], {
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  if (status !== 0) throw new Error(`${args.join(" ")} failed: ${stderr}`);
  return {
    seconds: (performance.now() - start) / 1000,
    megabytes: Number(stderr.trim().split("\n").at(-1)) / 1000,
    stdout,
  };
}

export function medianRun(args: readonly string[]) {
  const runs = Array.from({ length: REPEATS }, () => timed(args));
  const [seconds, megabytes] = ["seconds", "megabytes"].map((cost) => median(runs.map((run) => run[cost])));
  return { seconds, megabytes, stdout: runs[0].stdout };
}

const inRepository = (name: string) => fileURLToPath(new URL(`../../${name}`, import.meta.url));

/** Node's arguments for the built package, once `build` has run. */
export const BUILT = [inRepository("dist/main.js")];
export const build = () =>
  execFileSync(process.execPath, [...NODE_ARGS.slice(0, -1), inRepository("runtime/build.ts")]);
