import { choice, flag, namesIn, number, path, rate, type Settings, size, time } from "../../core/parameter.ts";
import { drivePresets } from "./presets.ts";

const unset = "the drive's own";
const RATE = { unset, min: "1kbps", max: "1Pbps" };
const DELAY = { unset, min: "0s", max: "100d" };
const IOPS = { unset, min: "1", max: "1e8" };

const driveParameters = (disk: string) => ({
  type: choice(`${disk}.type`, ["simple", "disksim", "hdd", "ssd"], {
    unset: "simple, unless a preset or spec is named",
    help: "The kind of drive",
  }),
  preset: choice(`${disk}.preset`, namesIn(drivePresets), {
    unset: "the usual one of its type",
    help: "A real drive, whose figures the other keys change",
  }),
  spec: path(`${disk}.spec`, { unset: "none", help: "A DiskSim .diskspecs file" }),
  capacity: size(`${disk}.capacity`, {
    unset: "unlimited",
    min: "1B",
    help: "The room on one drive; a preset or spec has its own",
  }),
  rate: rate(`${disk}.rate`, { ...RATE, help: "The rate of long reads; for an hdd, on its outermost tracks" }),
  seek: time(`${disk}.seek`, {
    ...DELAY,
    help: "An hdd's mean seek, or the simple disk's seeking once a round (10ms)",
  }),
  rotation: time(`${disk}.rotation`, {
    ...DELAY,
    help: "An hdd's mean rotational delay, or the simple disk's delay for each request (4ms)",
  }),
  writeFactor: number(`${disk}.writeFactor`, {
    unset,
    min: "0.01",
    max: "1000",
    help: "How many times longer the simple disk takes to write a bit than to read it (1.1)",
  }),
  rpm: number(`${disk}.rpm`, { unset, min: "1", max: "1e6", help: "An hdd's turns a minute" }),
  innerRate: rate(`${disk}.innerRate`, { ...RATE, help: "An hdd's rate on its innermost tracks" }),
  busRate: rate(`${disk}.busRate`, { ...RATE, help: "The rate of an hdd's interface" }),
  trackSeek: time(`${disk}.trackSeek`, { ...DELAY, help: "An hdd's seek to the next track" }),
  fullSeek: time(`${disk}.fullSeek`, { ...DELAY, help: "An hdd's seek across all tracks" }),
  overhead: time(`${disk}.overhead`, { ...DELAY, help: "The time that an hdd's controller spends on a command" }),
  cache: size(`${disk}.cache`, { unset, min: "0B", max: "1TB", help: "An hdd's buffer for read-ahead and write-back" }),
  writeBack: flag(`${disk}.writeBack`, { unset, help: "Whether a mechanical drive confirms a write from its buffer" }),
  writeRate: rate(`${disk}.writeRate`, { ...RATE, help: "An ssd's rate of long writes" }),
  readIops: number(`${disk}.readIops`, { ...IOPS, help: "An ssd's reads of 4 KiB a second, with a long queue" }),
  writeIops: number(`${disk}.writeIops`, { ...IOPS, help: "An ssd's writes of 4 KiB a second, with a long queue" }),
  readLatency: time(`${disk}.readLatency`, { ...DELAY, help: "The time of an ssd's lone read of 4 KiB" }),
  writeLatency: time(`${disk}.writeLatency`, { ...DELAY, help: "The time of an ssd's lone write of 4 KiB" }),
});

export const DEFAULT_RESOURCE_MAX = 90;

const resourceMax = number("Server.ResourceMax", {
  aliases: ["ResourceMax", "Server.BandwidthMax", "BandwidthMax"],
  default: String(DEFAULT_RESOURCE_MAX),
  min: "0.01",
  help: "The simple disk's rate in cells of 100 kbit/s",
});

export type DiskParameters = ReturnType<typeof driveParameters>;
export type DiskSettings = Settings<DiskParameters> & { readonly resourceMax?: number };

/** The keys `<prefix>.disk.*`. Only the server has the paper's ResourceMax. */
export function diskParametersOf(prefix: "Server"): DiskParameters & { resourceMax: typeof resourceMax };
export function diskParametersOf(prefix: string): DiskParameters;
export function diskParametersOf(prefix: string): DiskParameters {
  return { ...driveParameters(`${prefix}.disk`), ...(prefix === "Server" && { resourceMax }) };
}

export function driveTypeOf({ type, preset, spec }: DiskSettings): NonNullable<DiskSettings["type"]> {
  if (type !== undefined) return type;
  if (spec !== undefined) return "disksim";
  return preset === undefined ? "simple" : drivePresets[preset].type;
}
