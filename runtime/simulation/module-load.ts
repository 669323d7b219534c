import { SECOND } from "../../machines/core/units.ts";
import { cpuOf, moduleHosts } from "../../machines/modules/hosts.ts";
import { SERVER_HOST } from "../../machines/modules/module.ts";
import { Kernel } from "../kernel/kernel.ts";
import type { Scenario } from "../scenario/scenario.ts";

/** Enough for a rough mean of most scripts, and quick for a busy one. */
const PILOT = { time: 300 * SECOND, mostTasks: 100_000 };

/** How many of the server's cores its scripted modules keep busy, measured in a short run of them alone. */
export function coresUsedByModules({ modules, settings }: Scenario): number {
  if (modules.modules.length === 0) return 0;
  let busy = 0;
  const kernel = new Kernel(0, {
    note(_, source, observation) {
      if (source === cpuOf(SERVER_HOST) && observation.kind === "work") busy += observation.busy;
    },
  });
  for (const host of moduleHosts(modules, settings.cpu)) kernel.start(host);
  kernel.runUntil(PILOT.time, PILOT.mostTasks);
  const elapsed = kernel.scheduler.nextTime <= PILOT.time ? kernel.scheduler.frame : PILOT.time;
  kernel.close();
  return busy / elapsed || 0;
}
