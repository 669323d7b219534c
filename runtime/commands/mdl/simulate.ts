import { type Nanos, toSeconds } from "../../../machines/core/units.ts";
import { moduleHosts } from "../../../machines/modules/hosts.ts";
import { cpuParameters } from "../../../machines/modules/parameters.ts";
import type { MdlLogs } from "../../formats/mdl/log-files.ts";
import type { MdlSystem } from "../../formats/mdl/read-system.ts";
import { Kernel } from "../../kernel/kernel.ts";
import { defaultSettings } from "../../scenario/configuration/settings.ts";
import { ComponentLog, type ComponentResult } from "../../simulation/component-log.ts";
import { tellerFor } from "../../simulation/listeners.ts";
import { ModuleLog, type ModuleResult, type PathResult } from "../../simulation/module-log.ts";
import { runawayWatch } from "../../simulation/runaway.ts";
import { LONGEST_RUN } from "../../support/quantity.ts";
import type { Steps } from "../../support/steps.ts";

export interface MdlOptions {
  readonly until: Nanos | undefined;
  readonly cores: number | undefined;
  /** 0 is no limit. */
  readonly hopLimit: number;
  readonly seed: number;
}

export interface MdlResult {
  readonly format: 1;
  readonly live: boolean;
  /** On the wall clock, in a live run. */
  readonly simulatedSeconds: number;
  readonly modules: Record<string, ModuleResult>;
  readonly paths: readonly PathResult[];
  /** Each host's CPU, in a simulated run. */
  readonly components?: Record<string, ComponentResult>;
  readonly fingerprint?: string;
  /** In a live run, the modules whose processes ended before their time. */
  readonly died?: readonly string[];
}

export function* simulateModules(
  { modules }: MdlSystem,
  { until, cores = 1, hopLimit, seed }: MdlOptions,
  logs?: MdlLogs,
): Steps<MdlResult> {
  const kernel = new Kernel(seed);
  const [moduleLog, componentLog] = [new ModuleLog(modules), new ComponentLog()];
  const noteWork = tellerFor(0, componentLog.listeners);
  const runaway = runawayWatch(modules, until !== undefined);
  kernel.watch(kernel.observations, {
    next({ at, source, observation }) {
      moduleLog.note(source, observation);
      noteWork(at, source, observation);
      logs?.note(source, observation);
      runaway(at, source, observation);
    },
  });
  for (const host of moduleHosts({ modules, cores: new Map() }, { ...defaultSettings(cpuParameters), cores, hopLimit }))
    kernel.start(host);
  const limit = until ?? LONGEST_RUN;
  yield* kernel.stepsUntil(limit, () => kernel.progressTowards(limit));
  kernel.endRun();
  kernel.close();
  const end = kernel.scheduler.frame;
  return {
    format: 1,
    live: false,
    simulatedSeconds: toSeconds(end),
    ...moduleLog.result(),
    components: componentLog.resultAt(end),
    fingerprint: kernel.fingerprint.toString(),
  };
}
