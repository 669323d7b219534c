import { type DriveSpec, driveSpecOf } from "../../../machines/storage/drive/drive.ts";
import type { DiskParameters } from "../../../machines/storage/drive/parameters.ts";
import { readDiskSim } from "../../formats/disksim/read-disksim.ts";
import type { Findings } from "../../support/findings.ts";
import type { Configuration } from "../configuration/configuration.ts";
import { DiskKeys } from "./disk-keys.ts";
import { checkKeys } from "./key-checks.ts";

/**
 * The drive that a group of disk parameters describes, for the node `member` if the group is a node's. After a
 * mistake it gives a stand-in, so that reading can go on. Ask for the group's settings before this, not after:
 * it tells `check` the drive's own figures.
 */
export function readDrive(
  configuration: Configuration,
  group: DiskParameters,
  member: string | undefined,
  findings: Findings,
): DriveSpec {
  const keys = new DiskKeys(configuration, group, member);
  const drive = findings.attempt(() => {
    checkKeys(keys, findings);
    const spec = keys.type === "disksim" ? fromFiles(keys, findings) : driveSpecOf(keys.disk);
    keys.showFiguresOf(spec);
    return spec;
  });
  return drive ?? driveSpecOf({ ...keys.disk, type: "simple", capacity: undefined });
}

function fromFiles(keys: DiskKeys, findings: Findings): DriveSpec {
  const spec = readDiskSim(keys.disk.spec ?? "", keys.placeOf("spec"), findings);
  return { ...spec, buffer: { ...spec.buffer, writeBack: keys.disk.writeBack ?? spec.buffer.writeBack } };
}
