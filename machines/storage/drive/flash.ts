import { type Nanos, SECOND } from "../../core/units.ts";
import type { DriveFigures } from "./drive.ts";

/** A request spends `access` in a channel, beside others, and then has the controller to itself. */
export interface FlashTiming {
  readonly access: Nanos;
  readonly overhead: Nanos;
  readonly rate: number;
}

/** What a data sheet says of an SSD, in bits, bits a second and nanoseconds. */
export type SsdSheet = Readonly<
  Record<"capacity" | "rate" | "writeRate" | "readIops" | "writeIops" | "readLatency" | "writeLatency", number>
>;

export interface SsdSpec {
  readonly capacityBits: number;
  readonly channels: number;
  readonly read: FlashTiming;
  readonly write: FlashTiming;
}

/** Data sheets give IOPS and latency for requests of 4 KiB. */
const PAGE_BITS = 4096 * 8;

export const controllerTime = ({ overhead, rate }: FlashTiming, bits: number): Nanos =>
  overhead + Math.floor((bits * SECOND) / rate);

function timingOf(rate: number, iops: number, latency: Nanos): FlashTiming {
  const transfer = (PAGE_BITS * SECOND) / rate;
  const overhead = Math.max(0, Math.round(SECOND / iops - transfer));
  return { access: Math.max(0, Math.round(latency - overhead - transfer)), overhead, rate };
}

/** Little's law: this many requests are in the drive at once when it reaches its IOPS. */
const channelsFor = (timing: FlashTiming) =>
  1 + Math.ceil(timing.access / Math.max(1, controllerTime(timing, PAGE_BITS)));

export function ssdSpecOf(sheet: SsdSheet): SsdSpec {
  const read = timingOf(sheet.rate, sheet.readIops, sheet.readLatency);
  const write = timingOf(sheet.writeRate, sheet.writeIops, sheet.writeLatency);
  const channels = Math.max(channelsFor(read), channelsFor(write));
  return { capacityBits: sheet.capacity, channels, read, write };
}

export const flashTiming = (spec: SsdSpec, write: boolean): FlashTiming => (write ? spec.write : spec.read);

/** With a queue, each request's access hides behind the transfers of others. */
export const ssdFigures = (spec: SsdSpec): DriveFigures => ({
  capacityBits: spec.capacityBits,
  revolution: 0,
  bitRateAt: (_position, write) => flashTiming(spec, write).rate,
  seekTime: () => 0,
  overhead: (write) => flashTiming(spec, write).overhead,
});
