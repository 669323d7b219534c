import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { packageRoot } from "../../runtime/support/package.ts";
import { NODE_ARGS } from "../system/support.ts";
import { scenarioWith } from "../validation/scratch.ts";

const RELEASE = "4ceb838";

/** Node's arguments for the release, built from git in a scratch folder. */
export function buildRelease(): string[] {
  const folder = scenarioWith({});
  execFileSync("tar", ["-x", "-C", folder], {
    input: execFileSync("git", ["archive", RELEASE], { cwd: packageRoot, maxBuffer: 1 << 30 }),
  });
  execFileSync("npm", ["ci", "--ignore-scripts", "--prefer-offline", "--no-audit"], { cwd: folder });
  execFileSync(process.execPath, [...NODE_ARGS.slice(0, -1), "runtime/build.ts"], { cwd: folder });
  return [join(folder, "dist/main.js")];
}

/** Compiles the SimGrid model. Gives the way to time one run of it, in seconds. */
export function buildSimGrid(): (streams: number, seconds: number, drives: number, blockBits: number) => number {
  const program = join(scenarioWith({}), "server");
  execFileSync("g++", ["-O2", "-std=c++17", join(import.meta.dirname, "server.cpp"), "-o", program, "-lsimgrid"]);
  return (...sizes) => {
    const start = performance.now();
    execFileSync(program, sizes.map(String), { stdio: "ignore" });
    return (performance.now() - start) / 1000;
  };
}
