import { simpleDrive, simpleParametersOf } from "../../../machines/storage/drive/simple.ts";
import { ssdDrive, ssdParametersOf, ssdPresets } from "../../../machines/storage/drive/ssd-type.ts";
import { disksim } from "./disksim.ts";
import { driveType } from "./drive-type.ts";
import { fio } from "./fio.ts";
import { hdd } from "./hdd.ts";

/** `Server.disk.type` takes its choices from here, and with them come each type's keys and presets. */
export const driveTypes = {
  simple: driveType({ parametersOf: simpleParametersOf, driveOf: simpleDrive }),
  disksim,
  fio,
  hdd,
  ssd: driveType({ parametersOf: ssdParametersOf, presets: ssdPresets, driveOf: ssdDrive }),
};
