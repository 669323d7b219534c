import type { Observable } from "rxjs";
import type { OwnPolicies } from "../../machines/settings.ts";
import { Planner, type PlanOptions as PlannerOptions } from "../commands/plan/planner.ts";
import type { PlanResult } from "../commands/plan/result.ts";
import { runFiles } from "../commands/run/files.ts";
import type { SweepResult } from "../commands/sweep/result.ts";
import { sweep as runStudy } from "../commands/sweep/sweep.ts";
import type { Delivery, Observed } from "../kernel/kernel.ts";
import { argumentsFor, type Source, type SourceOptions, scenarioFrom } from "../scenario/source.ts";
import type { RunResult } from "../simulation/result.ts";
import { Simulation } from "../simulation/simulation.ts";
import { OutFolder } from "../support/out-folder.ts";

/** What happens in a run, as it happens. Times are in nanoseconds, and both streams complete when the run ends. */
export interface LiveRun {
  readonly observations: Observable<Observed>;
  readonly messages: Observable<Delivery>;
}

export interface SimulateOptions extends SourceOptions {
  readonly policies?: OwnPolicies;
  /** Called before the run begins. Watching changes nothing in it. */
  readonly watch?: (live: LiveRun) => void;
  /** XState's own interpreter takes every transition. */
  readonly reference?: boolean;
  /** A folder for the files of `run --out`. */
  readonly out?: string;
}

export async function simulate(source: Source, options: SimulateOptions = {}): Promise<RunResult> {
  const simulation = new Simulation(await scenarioFrom(source, options), { reference: options.reference });
  const { observations, deliveries: messages } = simulation.kernel;
  const save = options.out === undefined ? undefined : runFiles(new OutFolder(options.out), simulation);
  options.watch?.({ observations, messages });
  const result = simulation.run();
  await save?.(result);
  return result;
}

export interface PlanOptions extends SourceOptions, PlannerOptions {
  readonly policies?: OwnPolicies;
}

export const plan = async (source: Source, options: PlanOptions = {}): Promise<PlanResult> =>
  new Planner(await scenarioFrom(source, options)).plan(options);

export interface SweepOptions extends SourceOptions {
  /** How many runs at once; by default one a core. */
  readonly jobs?: number;
  /** A folder that keeps each run, so that only what is missing is done. */
  readonly out?: string;
}

export function sweep(source: Source, options: SweepOptions = {}): Promise<SweepResult> {
  const [name, overrides] = argumentsFor(source, options);
  return runStudy(name, { ...overrides, jobs: options.jobs, out: options.out });
}
