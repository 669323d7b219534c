import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { main } from "../../runtime/cli/main.ts";
import { filmFiles } from "../../runtime/formats/film/film-files.ts";
import type { Delivery, Observed } from "../../runtime/kernel/kernel.ts";
import { type LoadOptions, loadScenario } from "../../runtime/scenario/load.ts";
import { Simulation } from "../../runtime/simulation/simulation.ts";

/** Runs a scenario, and keeps everything that happened in it. */
export async function watch(source: string, options: LoadOptions = {}) {
  const simulation = new Simulation(await loadScenario(source, options));
  const deliveries: Delivery[] = [];
  const observed: Observed[] = [];
  simulation.kernel.deliveries.subscribe((delivery) => deliveries.push(delivery));
  simulation.kernel.observations.subscribe((observation) => observed.push(observation));
  const result = simulation.run();
  const messages = (type: string, streamId?: number) =>
    deliveries
      .filter(({ message }) => message.type === type && (streamId === undefined || message.streamId === streamId))
      .map(({ at, from, to, message }) => ({ ...message, t: at / 1e9, from, to }));
  const facts = (kind: string) =>
    observed
      .filter(({ observation }) => observation.kind === kind)
      .map(({ at, observation }) => ({ ...observation, t: at / 1e9 }));
  return {
    simulation,
    result,
    deliveries,
    observed,
    messages,
    facts,
    services: result.clients.flatMap(({ services }) => services),
  };
}

export const simulate = async (source: string, options: LoadOptions = {}) =>
  new Simulation(await loadScenario(source, options)).run();

export const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

export const script = (commands: string) => commands.split(/\s*;\s*/).join("\n");

export const ini = (...lines: string[]) => ["[General]", ...lines].join("\n");

export const constantFilm = (name: string, rate: string, duration: string, store = "disc") =>
  `Film.${name}.bitRate = ${rate}\nFilm.${name}.duration = ${duration}\nFilm.${name}.store = ${store}`;

/** An .inf file at 25 frames a second, whose rate is spread evenly over the given cells of 100 kbit/s. */
export function infFile({ blocks = 40, gop = 25, cells = [4, 5, 6, 7] } = {}) {
  const rate = (sum(cells) / cells.length + 0.5) * 1e5;
  const shares = Array.from({ length: Math.max(...cells) + 1 }, (_, cell) =>
    cells.includes(cell) ? 1 / cells.length : 0,
  );
  return [rate, Math.round((rate * blocks * gop) / 25), 25, blocks * gop, blocks, gop, 100, 1e5, 1, ...shares].join(
    "\n",
  );
}

const MAIN = fileURLToPath(new URL("../../runtime/main.ts", import.meta.url));
export const NODE_ARGS = ["--import", pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href, MAIN];

export const studiosim = (...args: string[]) =>
  spawnSync(process.execPath, [...NODE_ARGS, ...args], { encoding: "utf8", maxBuffer: 1 << 28 });

/** Like `studiosim`, without the second that a new process takes. Not for concurrent tests. */
export async function inThisProcess(...args: string[]) {
  const printed = { stdout: "", stderr: "" };
  const { write: out } = process.stdout;
  const { write: err } = process.stderr;
  for (const stream of ["stdout", "stderr"])
    process[stream].write = (text, done) => {
      printed[stream] += text;
      done?.();
      return true;
    };
  try {
    const status = await main(args);
    return { status, ...printed };
  } finally {
    [process.stdout.write, process.stderr.write, process.exitCode] = [out, err, undefined];
  }
}

/** The chance of more than `above` successes. */
export function binomialTail(n: number, p: number, above: number): number {
  let [logChance, tail] = [n * Math.log(1 - p), above < 0 ? (1 - p) ** n : 0];
  for (let k = 1; k <= n; k++) {
    logChance += Math.log(((n - k + 1) / k) * (p / (1 - p)));
    if (k > above) tail += Math.exp(logChance);
  }
  return tail;
}

/** The files of one film on disk, with these sizes in blocks of one second. */
export function listedFilm(name: string, bits: number[]) {
  const { inf, blocks } = filmFiles(
    { name, frameRate: 25, framesPerBlock: 25, sizes: { kind: "listed", bits } },
    { frames: 25 * bits.length },
  );
  return { "disc/disc.dir": name, [`disc/${name}.inf`]: inf, [`disc/${name}.blocks`]: blocks };
}
