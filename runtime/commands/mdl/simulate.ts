import { type Nanos, toSeconds } from "../../../machines/core/units.ts";
import { moduleHosts } from "../../../machines/modules/hosts.ts";
import { cpuParameters } from "../../../machines/modules/parameters.ts";
import { MdlLogs } from "../../formats/mdl/log-files.ts";
import type { MdlSystem } from "../../formats/mdl/read-system.ts";
import { Kernel } from "../../kernel/kernel.ts";
import { defaultSettings } from "../../scenario/configuration/settings.ts";
import { ComponentLog, type ComponentResult } from "../../simulation/component-log.ts";
import { ModuleLog, type ModuleResult, type PathResult } from "../../simulation/module-log.ts";
import { runawayWatch } from "../../simulation/runaway.ts";
import { OutFolder } from "../../support/out-folder.ts";
import { LONGEST_RUN } from "../../support/quantity.ts";

export interface MdlOptions {
  readonly until: Nanos | undefined;
  readonly cores: number | undefined;
  /** 0 is no limit. */
  readonly hopLimit: number;
  readonly seed: number;
  readonly out?: string;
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
}

export function simulateModules(
  { modules }: MdlSystem,
  { until, cores = 1, hopLimit, seed, out }: MdlOptions,
): MdlResult {
  const kernel = new Kernel(seed);
  const [moduleLog, componentLog] = [new ModuleLog(modules), new ComponentLog()];
  const folder = out === undefined ? undefined : new OutFolder(out);
  const files = folder && new MdlLogs(folder, modules);
  const runaway = runawayWatch(modules, until !== undefined);
  kernel.watch(kernel.observations, {
    next({ at, source, observation }) {
      moduleLog.note(source, observation);
      componentLog.note(at, source, observation);
      files?.note(source, observation);
      runaway(at, source, observation);
    },
  });
  for (const host of moduleHosts({ modules, cores: new Map() }, { ...defaultSettings(cpuParameters), cores, hopLimit }))
    kernel.start(host);
  kernel.runUntil(until ?? LONGEST_RUN);
  files?.finish();
  folder?.commit();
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
