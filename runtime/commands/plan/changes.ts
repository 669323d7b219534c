import { setImmediate } from "node:timers/promises";
import type { Resource } from "../../../machines/capacity/service-queue.ts";
import { present } from "../../../machines/core/chart.ts";
import type { Nanos } from "../../../machines/core/units.ts";
import { toNanos, toSeconds } from "../../../machines/core/units.ts";
import { disksOf, prefixOf, routeBetween, SERVER, whereIs } from "../../../machines/storage/layout.ts";
import { raidLevels } from "../../../machines/storage/volume/levels.ts";
import { InputError } from "../../support/problem.ts";
import type { Caller } from "../command.ts";
import type { Assessment } from "./assess.ts";
import { assess } from "./assess.ts";
import { System } from "./system.ts";
/** Ethernet's usual rates, in Gbit/s. */
export const ETHERNET_RATES = [0.1, 1, 2.5, 10, 25, 40, 100, 200, 400, 800];
const LONGEST_ROUND_FACTOR = 8;

export type Change = Readonly<Record<string, string>>;

/** A change that was tried, and the streams that then meet every target. */
export interface Tried {
  readonly set: Change;
  readonly streams: number;
}

export const asSettings = (change: Change): string[] => Object.entries(change).map(([key, value]) => `${key}=${value}`);

/** Nothing if that cannot be built, as with more drives than a volume can have or too few for its films. */
export async function systemWith({ scenario }: System, change: Change): Promise<System | undefined> {
  try {
    return new System(await scenario.varied(asSettings(change)));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

const nextRateAbove = (bitRate: number) =>
  `${ETHERNET_RATES.find((rate) => rate * 1e9 > bitRate) ?? (2 * bitRate) / 1e9}Gbps`;

/** As long as the start-up target allows. Most of a start-up is two rounds. */
function longerRounds({ limits: { server }, studio, startupSeconds }: System): Change[] {
  const spare = startupSeconds === 0 ? Infinity : studio.settings.target.startup - toNanos(startupSeconds);
  const factor = Math.min(LONGEST_ROUND_FACTOR, Math.floor(1 + spare / (2 * server.diskRound)));
  const times = (round: Nanos) => `${toSeconds(factor * round)}s`;
  return factor < 2
    ? []
    : [{ "Server.OsServiceRound": times(server.diskRound), ClientServiceRound: times(server.clientRound) }];
}

function moreDrives({ node }: System): Change {
  const prefix = prefixOf(node.name);
  const { step } = raidLevels[node.volume.raid].drives(node.volume.groups);
  const { figures, asSimpleDisk } = node.drive;
  if (asSimpleDisk && disksOf(node) === 1)
    return { [`${prefix}.disk.rate`]: `${(2 * figures.bitRateAt(0, false)) / 1e6}Mbps` };
  return { [`${prefix}.volume.disks`]: String(step * Math.ceil((1.25 * disksOf(node)) / step)) };
}

function fasterLinks({ scenario: { storage }, node }: System): Change {
  const route = routeBetween(storage, SERVER, node.name);
  const slowest = Math.min(...route.map(({ link }) => link.rate));
  const keys = route.filter(({ link }) => link.rate === slowest).map(({ address }) => address.replace(/\w+$/, "rate"));
  return Object.fromEntries(keys.map((key) => [key, nextRateAbove(slowest)]));
}

function changesFor(system: System, resource: Resource): Change[] {
  const {
    node,
    mix,
    scenario: { settings, storage },
  } = system;
  const { network, cpu, server } = settings;
  const prefix = prefixOf(node.name);
  const wantsCard =
    node.volume.controller === "none" && !node.drive.asSimpleDisk && mix.some(({ mode }) => mode === "record");
  const changes: Record<Resource, () => Change[]> = {
    disk: () => [
      ...longerRounds(system),
      ...(wantsCard ? [{ [`${prefix}.volume.controller`]: "hardware" }] : []),
      moreDrives(system),
    ],
    "storage network"() {
      const { name, mostCalls } = present(whereIs(storage, SERVER, settings.filmStore.path).nfs, "mount");
      const wider = String(4 * Math.min(mostCalls, node.threads));
      return [fasterLinks(system), { [`Mount.${name}.calls`]: wider, [`${prefix}.nfs.threads`]: wider }];
    },
    controller: () => [{ [`${prefix}.volume.maxRate`]: `${(2 * (node.volume.maxRate ?? 0)) / 8e6}MB/s` }],
    "file system": () => [{ [`${prefix}.fs.openTime`]: `${toSeconds(node.fs.openTime) / 2}s` }],
    network: (): Change[] => [
      { "Network.rate": nextRateAbove(network.rate) },
      ...(network.clientRate === undefined ? [] : [{ "Network.clientRate": nextRateAbove(network.clientRate) }]),
      ...(network.transfer === "best-effort" ? [{ "Network.transfer": "reliable" }] : []),
    ],
    cpu: () => [
      { "Server.cpu.perMessage": `${toSeconds(cpu.perMessage) / 2}s`, "Server.cpu.perBit": String(cpu.perBit / 2) },
    ],
    memory: () => [{ "Server.memory": `${Math.ceil((2 * (server.memory ?? 0)) / 8e6)}MB` }],
    fifo: () => [{ "Server.fifoSize": `${Math.ceil((2 * (server.fifoSize ?? 0)) / 8e3)}kB` }],
  };
  return changes[resource]();
}

/** Tries the usual remedies for what limits the system. Gives those that help, the best first. */
export async function tryChanges(
  system: System,
  now: Assessment,
  { signal }: Pick<Caller, "signal"> = {},
): Promise<Tried[]> {
  if (now.carried === Infinity) return [];
  const tried: Tried[] = [];
  for (const set of now.carried < now.streams ? [moreDrives(system)] : changesFor(system, now.bottleneck)) {
    await setImmediate();
    signal?.throwIfAborted();
    const varied = await systemWith(system, set);
    if (!varied) continue;
    const { carried, startsInTime } = assess(varied);
    if (carried > now.carried && (startsInTime || !now.startsInTime)) tried.push({ set, streams: carried });
  }
  return tried.sort((a, b) => b.streams - a.streams);
}
