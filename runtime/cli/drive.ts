import { setImmediate } from "node:timers/promises";
import type { Simulation } from "../simulation/simulation.ts";
import type { Progress } from "./progress.ts";

const SLICE_TASKS = 20_000;
const QUIET_MILLISECONDS = 1000;
const INTERRUPTED = 130;

/** Aborts at the first Ctrl-C, so that the results so far can be saved. A second one ends the process. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  process.on("SIGINT", () => {
    process.exitCode = INTERRUPTED;
    if (controller.signal.aborted) process.exit();
    controller.abort();
  });
  return controller.signal;
}

/** Runs a simulation as fast as it goes, with a progress bar if that takes a while. */
export async function drive(simulation: Simulation, stop: AbortSignal): Promise<void> {
  const started = performance.now();
  let bar: Progress | undefined;
  simulation.start();
  try {
    while (simulation.advance(Infinity, SLICE_TASKS) && !stop.aborted) {
      await setImmediate();
      if (performance.now() - started < QUIET_MILLISECONDS) continue;
      const { done, total, noun } = simulation.progress;
      bar ??= new (await import("./progress.ts")).Progress(noun, started);
      bar.update(done, total);
    }
  } finally {
    bar?.stop();
  }
}
