import { type Nanos, SECOND, toSeconds } from "../../../machines/core/units.ts";
import { hddSheetOf } from "../../../machines/storage/drive/data-sheet.ts";
import { drivePresets } from "../../../machines/storage/drive/presets.ts";
import { LARGEST_DRIVE_BITS } from "../../../machines/storage/drive/simple.ts";
import type { Findings } from "../../support/findings.ts";
import { refuse } from "../../support/problem.ts";
import { showNumber, showRate, showSeconds } from "../../support/show.ts";
import type { DiskKeys } from "./disk-keys.ts";

const showTime = (time: Nanos) => showSeconds(toSeconds(time));

/** Refuses keys that contradict each other, and warns of those that have no effect. */
export function checkKeys(keys: DiskKeys, findings: Findings): void {
  checkType(keys);
  if (keys.type === "hdd") checkMechanics(keys);
  if (keys.type !== "simple" && (keys.disk.capacity ?? 0) > LARGEST_DRIVE_BITS) {
    refuse(keys.placeOf("capacity"), `${keys.nameOf("capacity")} is too large for one drive`, "give at most 1PB");
  }
  for (const key of keys.unused) {
    const what = `${keys.nameOf(key)} has no effect on a drive of type ${keys.type}`;
    findings.warn(keys.placeOf(key), what, `leave it out, or change ${keys.nameOf("type")}`);
  }
}

function checkType(keys: DiskKeys): void {
  const { preset, spec } = keys.disk;
  const typeIs = `${keys.nameOf("type")} is ${keys.type}`;
  if (preset !== undefined && spec !== undefined) {
    refuse(keys.placeOf("preset"), `both ${keys.nameOf("preset")} and ${keys.nameOf("spec")} name a drive`, "keep one");
  }
  if (preset !== undefined && drivePresets[preset].type !== keys.type) {
    refuse(keys.placeOf("type"), `${typeIs}, but ${preset} is an ${drivePresets[preset].type}`, "leave the type out");
  }
  if (spec !== undefined && keys.type !== "disksim") {
    refuse(keys.placeOf("type"), `${typeIs}, but ${keys.nameOf("spec")} names a DiskSim drive`, "leave one out");
  }
  if (spec === undefined && keys.type === "disksim") {
    refuse(keys.placeOf("type"), `${typeIs}, with no drive`, `name a .diskspecs file in ${keys.nameOf("spec")}`);
  }
}

function checkMechanics(keys: DiskKeys): void {
  const { rpm, rotation, rate, innerRate, trackSeek, seek, fullSeek } = hddSheetOf(keys.disk);
  const halfTurn = (30 * SECOND) / rpm;
  // Data sheets round the delay: 4.16 or 4.2 ms for 7,200 rpm.
  if (Math.abs(rotation - halfTurn) > 0.02 * halfTurn) {
    const what = `${keys.nameOf("rotation")} is ${showTime(rotation)}, but half a turn at ${showNumber(rpm)} rpm`;
    refuse(keys.placeOf("rotation"), `${what} takes ${showTime(halfTurn)}`, "give only one of the two");
  }
  if (innerRate > rate) {
    const what = `${keys.nameOf("innerRate")} is above the outer rate of ${showRate(rate)}`;
    refuse(keys.placeOf("innerRate"), what, `lower it, or raise ${keys.nameOf("rate")}`);
  }
  if (!(trackSeek < seek && seek < fullSeek) && !(trackSeek === seek && seek === fullSeek)) {
    const what = `the shortest, mean and longest seek are ${[trackSeek, seek, fullSeek].map(showTime).join(", ")}`;
    const advice = "make trackSeek, seek and fullSeek rise in that order, or all equal";
    refuse(keys.placeOf("trackSeek", "fullSeek", "seek"), what, advice);
  }
}
