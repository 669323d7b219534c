import { type Nanos, toNanos } from "../../core/units.ts";

const MB = 8e6;
const TB = 8e12;
const micros = (count: number): Nanos => toNanos(count / 1e6);

/** Seagate's manual gives capacity, rpm, the highest rate and the cache. */
const exosX20 = {
  type: "hdd",
  capacity: 20 * TB,
  rpm: 7200,
  rate: 285 * MB,
  cache: 256 * MB,
  // Assumed: what is usual for a 3.5-inch drive of this speed on SATA.
  innerRate: 142.5 * MB,
  busRate: 600 * MB,
  seek: micros(8500),
  trackSeek: micros(600),
  fullSeek: micros(16_000),
  overhead: micros(50),
  writeBack: true,
} as const;

/** Intel's figures, for requests of 4 KiB where size matters. The capacity is assumed: there are several. */
const intelS4500 = {
  type: "ssd",
  capacity: 3.84 * TB,
  rate: 500 * MB,
  writeRate: 490 * MB,
  readIops: 72_000,
  writeIops: 33_000,
  readLatency: micros(110),
  writeLatency: micros(52),
} as const;

/** Likewise. */
const intelP4500 = {
  type: "ssd",
  capacity: 4 * TB,
  rate: 3200 * MB,
  writeRate: 1800 * MB,
  readIops: 645_000,
  writeIops: 62_500,
  readLatency: micros(115),
  writeLatency: micros(20),
} as const;

export const drivePresets = { "exos-x20": exosX20, "intel-s4500": intelS4500, "intel-p4500": intelP4500 };

/** What a type stands for when no preset is named. */
export const usualPresets = { hdd: "exos-x20", ssd: "intel-s4500" } as const;

type Sheet<Preset> = {
  readonly [Name in Exclude<keyof Preset, "type">]: Preset[Name] extends boolean ? boolean : number;
};

export type HddSheet = Sheet<typeof exosX20>;
export type SsdSheet = Sheet<typeof intelS4500>;
