import { SECOND } from "../../core/units.ts";
import { type Component, component } from "../../protocol/host.ts";
import type { World } from "../../protocol/world.ts";
import type { Scheduling } from "./command-queue.ts";
import { hddSheetOf, ssdSheetOf } from "./data-sheet.ts";
import { diskDrive } from "./disk-drive.ts";
import type { DriveFigures } from "./figures.ts";
import { type SsdSpec, ssdFigures, ssdSpecOf } from "./flash.ts";
import type { Mechanism } from "./job.ts";
import { Actuator } from "./mechanical/actuator.ts";
import { mechanicalFigures } from "./mechanical/figures.ts";
import { hddSpecOf } from "./mechanical/from-sheet.ts";
import type { MechanicalSpec } from "./mechanical/spec.ts";
import { type DiskSettings, driveTypeOf } from "./parameters.ts";
import { SimpleMechanism, type SimpleSpec, simpleFigures, simpleSpecOf } from "./simple.ts";
import { ssd } from "./ssd.ts";

/** All that there is to know of a drive, as plain data. */
export type DriveSpec = SimpleSpec | MechanicalSpec | SsdSpec;

/** For the types that need no file. */
export function driveSpecOf(disk: DiskSettings): DriveSpec {
  const type = driveTypeOf(disk);
  if (type === "disksim") throw new Error("a DiskSim drive has to be read from its files");
  if (type === "simple") return simpleSpecOf(disk);
  return type === "hdd" ? hddSpecOf(hddSheetOf(disk)) : ssdSpecOf(ssdSheetOf(disk));
}

export function figuresOf(spec: DriveSpec): DriveFigures {
  if (spec.type === "simple") return simpleFigures(spec);
  return spec.type === "ssd" ? ssdFigures(spec) : mechanicalFigures(spec);
}

/** A drive's timing without its machine. An SSD's is that of one whose channels are all busy. */
export function mechanismOf(spec: DriveSpec, angle: number): Mechanism {
  if (spec.type === "simple") return new SimpleMechanism(spec);
  if (spec.type !== "ssd") return new Actuator(spec, angle);
  const figures = ssdFigures(spec);
  return {
    freeAt: 0,
    serve({ io: { length, write } }, now) {
      const busy = Math.ceil(figures.overhead(write) + (length * SECOND) / figures.bitRateAt(0, write));
      return { doneAt: now + busy, busy };
    },
  };
}

export function driveComponent(address: string, spec: DriveSpec, { scheduler, quantum }: Scheduling): Component {
  if (spec.type === "ssd") return component(address, ssd, { spec, scheduler, quantum });
  const newMechanism = (world: World) => mechanismOf(spec, world.random("spindle")());
  return component(address, diskDrive, { capacityBits: spec.capacityBits, newMechanism, scheduler, quantum });
}
