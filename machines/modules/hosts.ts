import { remembered } from "../core/containers/remembered.ts";
import type { Channel } from "../network/channel.ts";
import type { Fabric } from "../network/fabric.ts";
import { component, type Host } from "../protocol/host.ts";
import type { Path } from "../protocol/link.ts";
import type { ToModule } from "../protocol/modules.ts";
import { cpu } from "./cpu.ts";
import type { Surroundings } from "./job.ts";
import { SERVER_HOST, scriptedModule } from "./module.ts";
import { type CpuSettings, costsCpu } from "./parameters.ts";
import { addressOf, type ModuleSpec } from "./script.ts";

export interface ModuleSystem {
  readonly modules: readonly ModuleSpec[];
  /** By host, where it is not `Server.cpu.cores`. */
  readonly cores: ReadonlyMap<string, number>;
  /** Each host's name in the network. If they are not on it, their messages take no time. */
  readonly devices?: ReadonlyMap<string, string>;
}

export const cpuOf = (host: string): string => (host === SERVER_HOST ? "Server.cpu" : `Host[${host}].cpu`);

/** The server's and its clients' messages are named in capitals, with an underscore after the sender's part. */
const SERVER_MESSAGE = /^(?!MDL_|CPU_|BUS_)[A-Z]+_[A-Z]+$/;

/** The modules and a CPU for each of their hosts, and for the server's if its managers need one. */
export function moduleHosts({ modules, cores, devices }: ModuleSystem, settings: CpuSettings, fabric?: Fabric): Host[] {
  const hosts = new Set([...(costsCpu(settings) ? [SERVER_HOST] : []), ...modules.map(({ host }) => host)]);
  const hopLimit = settings.hopLimit || Infinity;
  const paths = new Map<string, Path>();
  for (const [host, from] of devices ?? [])
    for (const [other, to] of devices ?? [])
      if (fabric && from !== to) paths.set(`${host}\n${other}`, fabric.pathBetween(from, to));
  function channelsFrom(spec: ModuleSpec): Surroundings["channelTo"] {
    const channels = new Map<string, Channel<ToModule>>();
    return (other) => {
      const [path, to] = [paths.get(`${spec.host}\n${other.host}`), addressOf(other)];
      const cargoOf = () => ({ length: settings.messageSize });
      return (
        path && fabric && remembered(channels, to, () => fabric.channel({ from: addressOf(spec), to, path, cargoOf }))
      );
    };
  }
  const componentOf = (spec: ModuleSpec) => ({
    ...component(addressOf(spec), scriptedModule, {
      spec,
      directory: modules,
      cpu: cpuOf(spec.host),
      hopLimit,
      channelTo: channelsFrom(spec),
    }),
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
