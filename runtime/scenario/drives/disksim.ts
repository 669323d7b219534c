import { path } from "../../../machines/core/parameter.ts";
import { mechanicalDrive } from "../../../machines/storage/drive/mechanical/hdd.ts";
import { commonDriveParametersOf } from "../../../machines/storage/drive/parameters.ts";
import { readDiskSim } from "../../formats/disksim/read-disksim.ts";
import { driveType } from "./drive-type.ts";

export const disksim = driveType({
  parametersOf: (disk) => ({
    spec: path(`${disk}.spec`, { unset: "none", help: "A DiskSim .diskspecs or .parv file" }),
    queueDepth: commonDriveParametersOf(disk).queueDepth,
    writeBack: commonDriveParametersOf(disk).writeBack,
  }),
  file: { key: "spec", kind: "a .diskspecs file" },
  driveOf(disk, _, { placeOf, findings }) {
    const spec = readDiskSim(disk.spec ?? "", placeOf("spec"), findings);
    const { writeBack = spec.buffer.writeBack, queueDepth = spec.queueDepth } = disk;
    return mechanicalDrive(
      { ...spec, queueDepth, buffer: { ...spec.buffer, writeBack } },
      { capacity: spec.capacityBits, queueDepth, writeBack },
    );
  },
});
