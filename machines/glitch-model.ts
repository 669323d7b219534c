import type { GlitchModel } from "./capacity/glitches/glitch-rate.ts";
import type { ServiceQueue } from "./capacity/service-queue.ts";
import { MOST_DOUBLINGS } from "./client/playout/buffer.ts";
import { bufferingTimeOf } from "./client/startup.ts";
import { sumOf } from "./core/sum.ts";
import type { Nanos } from "./core/units.ts";
import { SERVER_HOST } from "./modules/module.ts";
import { costsCpu } from "./modules/parameters.ts";
import type { Network } from "./network/network.ts";
import { cpuWorkOf } from "./server/cpu-work.ts";
import type { Studio } from "./studio-spec.ts";
import { allFilmsOf } from "./studio-spec.ts";

/** A block passes the managers' thread several times, so close to saturation its waits add up. */
const CPU_MOST_BUSY = 0.93;

/** The managers share one thread, so more cores only keep the modules out of its way. */
function cpuQueueOf({ settings: { cpu }, modules, moduleCores = 0 }: Studio, slack: Nanos): ServiceQueue {
  const rivals = sumOf(modules.modules, ({ host, threads }) => (host === SERVER_HOST ? threads : 0));
  return {
    resource: "cpu",
    servers: 1,
    share: Math.min(1, Math.max(cpu.cores - moduleCores, cpu.cores / (1 + rivals))),
    mostBusy: CPU_MOST_BUSY,
    timing: { kind: "blocks", slack },
    workOf: (pattern, isOnNetwork) => cpuWorkOf(cpu, pattern, isOnNetwork),
  };
}

/** Client 0's playout buffer speaks for all. */
export function glitchModelOf(studio: Studio, network: Network): GlitchModel {
  const { settings, viewerOf } = studio;
  const viewer = viewerOf(0);
  const peakRates = allFilmsOf(studio).map((film) => film.peakBlockBits / film.blockDuration);
  const held = (viewer.size ?? Infinity) / peakRates.reduce((most, rate) => Math.max(most, rate), 0);
  const bufferingTime = Math.min(bufferingTimeOf(viewer, network), held);
  return {
    target: settings.target.glitchInterval,
    phases: studio.streams.length > 0 ? "even" : settings.workload.interarrival === undefined ? "bunched" : "random",
    queues: [
      ...(network.queuesFor?.(bufferingTime) ?? []),
      ...(costsCpu(settings.cpu) ? [cpuQueueOf(studio, bufferingTime)] : []),
    ],
    playoutCredit: Math.max(0, bufferingTime - network.variation / 2),
    playoutBits: (viewer.size ?? Infinity) * (viewer.adapts ? 2 ** MOST_DOUBLINGS : 1),
    lossOf: (bits, site) => network.lossOf?.(bits, site) ?? 0,
  };
}
