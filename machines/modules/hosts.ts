import { component, type Host } from "../protocol/host.ts";
import { cpu } from "./cpu.ts";
import { SERVER_HOST, scriptedModule } from "./module.ts";
import { type CpuSettings, costsCpu } from "./parameters.ts";
import { addressOf, type ModuleSpec } from "./script.ts";

export interface ModuleSystem {
  readonly modules: readonly ModuleSpec[];
  /** By host, where it is not `Server.cpu.cores`. */
  readonly cores: ReadonlyMap<string, number>;
}

export const cpuOf = (host: string): string => (host === SERVER_HOST ? "Server.cpu" : `Host[${host}].cpu`);

/** The server's and its clients' messages are named in capitals, with an underscore after the sender's part. */
const SERVER_MESSAGE = /^(?!MDL_|CPU_|BUS_)[A-Z]+_[A-Z]+$/;

/** The modules and a CPU for each of their hosts, and for the server's if its managers need one. */
export function moduleHosts({ modules, cores }: ModuleSystem, settings: CpuSettings): Host[] {
  const hosts = new Set([...(costsCpu(settings) ? [SERVER_HOST] : []), ...modules.map(({ host }) => host)]);
  const hopLimit = settings.hopLimit || Infinity;
  const componentOf = (spec: ModuleSpec) => ({
    ...component(addressOf(spec), scriptedModule, { spec, directory: modules, cpu: cpuOf(spec.host), hopLimit }),
    overhears: [...new Set(spec.rules.flatMap(({ message = "" }) => (SERVER_MESSAGE.test(message) ? message : [])))],
  });
  return [...hosts].map((host) => ({
    name: `Host[${host}]`,
    components: [
      component(cpuOf(host), cpu, { ...settings, cores: cores.get(host) ?? settings.cores }),
      ...modules.filter((spec) => spec.host === host).map(componentOf),
    ],
  }));
}
