import { basename, dirname, extname } from "node:path";
import { SECOND } from "../../../machines/core/units.ts";
import { SECTOR_BITS } from "../../../machines/protocol/io.ts";
import { seekTimeOver } from "../../../machines/storage/drive/mechanical/geometry.ts";
import type { MechanicalSpec } from "../../../machines/storage/drive/mechanical/spec.ts";
import type { Findings } from "../../support/findings.ts";
import { findFile, shortPath } from "../../support/paths.ts";
import { type Place, refuse } from "../../support/problem.ts";
import type { Block } from "./block.ts";
import { readBuffer, readBus, readOverheads } from "./controller.ts";
import { readZones } from "./layout.ts";
import { readSeekCurve } from "./seek-curve.ts";
import { readBlocks } from "./syntax.ts";

/** A drive from a .diskspecs or .parv file and the files that it names. `from` is where the user named it. */
export function readDiskSim(path: string, from: Place, findings: Findings): MechanicalSpec {
  const file = shortPath(path);
  const blocks = readBlocks(file, from);
  const disk = onlyDiskAmong(blocks, file, from);
  const bus = readBus(disk, busesAmong([...blocks, ...systemBeside(file, from)]));
  if (bus.sectorTime.read === 0)
    findings.warn(
      disk.value("Bulk sector transfer time").place,
      "no file gives the time of this drive's bus, so its transfers come out too fast",
      `set it here, or put DiskSim's ${basename(file, extname(file))}.parv beside this file`,
    );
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
    headSwitch: Math.round(platters.headSwitch),
    writeSettle: Math.round(mechanics.time("Add. write settling delay", -10_000)),
    zeroLatency: {
      read: disk.optional("Immediate buffer read") > 0,
      write: disk.optional("Immediate buffer write") > 0,
    },
    bridgesGaps: false,
    bus,
    queueDepth: reordersByPosition(disk) ? Math.min(256, Math.max(1, disk.optional("Max queue length"))) : 1,
    overheads: readOverheads(disk),
    buffer: readBuffer(disk),
  };
}

/** Policy 1 is first come, first served. */
const reordersByPosition = (disk: Block) =>
  disk.has("Scheduler") && disk.block("Scheduler").optional("Scheduling policy") > 1;

const busesAmong = (blocks: readonly Block[]) => blocks.filter(({ type }) => /^disksim_(bus|ctlr)$/.test(type));

/** DiskSim describes the bus that a drive was measured on in a file of the same name. */
function systemBeside(file: string, from: Place): Block[] {
  const system =
    extname(file).toLowerCase() !== ".parv" && findFile(dirname(file), `${basename(file, extname(file))}.parv`);
  return system ? readBlocks(shortPath(system), from) : [];
}

function onlyDiskAmong(blocks: readonly Block[], file: string, from: Place): Block {
  const [disk, second] = blocks.filter(({ type }) => type === "disksim_disk");
  if (disk === undefined) {
    refuse(from, `${file} has no disksim_disk block`, "name the drive's .diskspecs file, which names its .model");
  }
  if (second) refuse(second.place, `this is a second drive, after ${disk.name}`, "keep each in a file of its own");
  return disk;
}
