import type { Nanos } from "../../../machines/core/units.ts";
import { SECOND, toSeconds } from "../../../machines/core/units.ts";
import type { HddSheet } from "../../../machines/storage/drive/mechanical/from-sheet.ts";
import { hddDrive, hddParametersOf, hddPresets, hddSheetOf } from "../../../machines/storage/drive/mechanical/hdd.ts";
import { refuse } from "../../support/problem.ts";
import { showNumber, showRate, showSeconds } from "../../support/show.ts";
import { driveType } from "./drive-type.ts";

const showTime = (time: Nanos) => showSeconds(toSeconds(time));

export const hdd = driveType({
  parametersOf: hddParametersOf,
  presets: hddPresets,
  driveOf(disk, preset: HddSheet, { nameOf, placeOf }) {
    const sheet = hddSheetOf(disk, preset);
    const { rpm, rotation, rate, innerRate, trackSeek, seek, fullSeek } = sheet;
    const halfTurn = (30 * SECOND) / rpm;
    // Data sheets round the latency: 4.16 or 4.2 ms for 7,200 rpm.
    if (Math.abs(rotation - halfTurn) > 0.02 * halfTurn) {
      const what = `${nameOf("rotation")} is ${showTime(rotation)}, but half a turn at ${showNumber(rpm)} rpm`;
      refuse(placeOf("rotation"), `${what} takes ${showTime(halfTurn)}`, "give only one of the two");
    }
    if (innerRate > rate) {
      const what = `${nameOf("innerRate")} is above the outer rate of ${showRate(rate)}`;
      refuse(placeOf("innerRate"), what, `lower it, or raise ${nameOf("rate")}`);
    }
    if (!(trackSeek < seek && seek < fullSeek) && !(trackSeek === seek && seek === fullSeek)) {
      const what = `the shortest, mean and longest seek are ${[trackSeek, seek, fullSeek].map(showTime).join(", ")}`;
      const advice = "make trackSeek, seek and fullSeek rise in that order, or all equal";
      refuse(placeOf("trackSeek", "fullSeek", "seek"), what, advice);
    }
    return hddDrive(sheet);
  },
});
