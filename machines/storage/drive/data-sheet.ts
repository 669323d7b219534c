import { SECOND } from "../../core/units.ts";
import type { DiskSettings } from "./parameters.ts";
import { drivePresets, type HddSheet, type SsdSheet, usualPresets } from "./presets.ts";

const MINUTE = 60 * SECOND;

function presetOf<Type extends "hdd" | "ssd">(type: Type, { preset }: DiskSettings) {
  const sheet = drivePresets[preset ?? usualPresets[type]];
  if (sheet.type !== type) throw new Error(`${preset} is not an ${type}`);
  return sheet as Extract<typeof sheet, { type: Type }>;
}

/** The preset with the user's changes. Figures that belong together keep their proportions unless each is set. */
export function hddSheetOf(disk: DiskSettings): HddSheet & { readonly rotation: number } {
  const preset = presetOf("hdd", disk);
  const { rate = preset.rate, seek = preset.seek } = disk;
  const rotation = disk.rotation ?? MINUTE / (disk.rpm ?? preset.rpm) / 2;
  return {
    capacity: disk.capacity ?? preset.capacity,
    rotation,
    rpm: disk.rpm ?? (disk.rotation === undefined ? preset.rpm : MINUTE / rotation / 2),
    rate,
    innerRate: disk.innerRate ?? preset.innerRate * (rate / preset.rate),
    busRate: disk.busRate ?? preset.busRate * Math.max(1, rate / preset.rate),
    seek,
    trackSeek: disk.trackSeek ?? preset.trackSeek * (seek / preset.seek),
    fullSeek: disk.fullSeek ?? preset.fullSeek * (seek / preset.seek),
    overhead: disk.overhead ?? preset.overhead,
    cache: disk.cache ?? preset.cache,
    writeBack: disk.writeBack ?? preset.writeBack,
  };
}

export function ssdSheetOf(disk: DiskSettings): SsdSheet {
  const preset = presetOf("ssd", disk);
  const { rate = preset.rate } = disk;
  return {
    capacity: disk.capacity ?? preset.capacity,
    rate,
    writeRate: disk.writeRate ?? preset.writeRate * (rate / preset.rate),
    readIops: disk.readIops ?? preset.readIops,
    writeIops: disk.writeIops ?? preset.writeIops,
    readLatency: disk.readLatency ?? preset.readLatency,
    writeLatency: disk.writeLatency ?? preset.writeLatency,
  };
}
