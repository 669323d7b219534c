import { SECOND } from "../../../machines/core/units.ts";
import { SECTOR_BITS } from "../../../machines/protocol/io.ts";
import { seekTimeOver } from "../../../machines/storage/drive/mechanical/geometry.ts";
import type { MechanicalSpec } from "../../../machines/storage/drive/mechanical/spec.ts";
import type { Findings } from "../../support/findings.ts";
import { shortPath } from "../../support/paths.ts";
import { type Place, refuse } from "../../support/problem.ts";
import type { Block } from "./block.ts";
import { readBuffer, readOverheads } from "./controller.ts";
import { readZones } from "./layout.ts";
import { readSeekCurve } from "./seek-curve.ts";
import { readBlocks } from "./syntax.ts";

/** A drive from a .diskspecs file and the files that it names. `from` is where the user named it. */
export function readDiskSim(path: string, from: Place, findings: Findings): MechanicalSpec {
  const disk = onlyDiskIn(shortPath(path), from);
  const model = disk.block("Model");
  const mechanics = model.block("Mechanical Model");
  mechanics.choice("Access time type", ["trackSwitchPlusRotation", "averageRotation"]);
  const revolution = Math.round((60 * SECOND) / mechanics.number("Rotation speed (in rpms)", { min: 1, max: 1e6 }));
  const seekCurve = readSeekCurve(mechanics, model.count("Number of cylinders", 1));
  const platters = {
    surfaces: model.count("Number of data surfaces", 1),
    revolution,
    headSwitch: mechanics.time("Head switch time"),
    cylinderSwitch: seekTimeOver(seekCurve, 1),
  };
  return {
    capacityBits: model.count("Block count", 1) * SECTOR_BITS,
    zones: readZones(model, platters, findings),
    revolution,
    seekCurve,
    writeSettle: Math.round(mechanics.time("Add. write settling delay")),
    busSectorTime: disk.time("Bulk sector transfer time"),
    overheads: readOverheads(disk),
    buffer: readBuffer(disk),
  };
}

function onlyDiskIn(file: string, from: Place): Block {
  const [disk, second] = readBlocks(file, from).filter(({ type }) => type === "disksim_disk");
  if (disk === undefined) {
    refuse(from, `${file} has no disksim_disk block`, "name the drive's .diskspecs file, which names its .model");
  }
  if (second) refuse(second.place, `this is a second drive, after ${disk.name}`, "keep each in a file of its own");
  return disk;
}
