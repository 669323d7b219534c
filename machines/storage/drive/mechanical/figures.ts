import { SECOND } from "../../../core/units.ts";
import { SECTOR_BITS } from "../../../protocol/io.ts";
import type { DriveFigures } from "../drive.ts";
import { cylinderOf, seekTimeOver, zoneAt } from "./geometry.ts";
import type { MechanicalSpec } from "./spec.ts";

export function mechanicalFigures(spec: MechanicalSpec): DriveFigures {
  const { capacityBits, revolution, seekCurve, bus, writeSettle } = spec;
  const { readHit, readMiss, writeHit, writeMiss } = spec.overheads;
  const sectorAt = (position: number) => Math.floor((position * capacityBits) / SECTOR_BITS);
  const cylinderAt = (position: number) => cylinderOf(spec, sectorAt(position));
  const worstRead = Math.max(...Object.values(readHit), ...Object.values(readMiss));
  const worstWrite = Math.max(...Object.values(writeHit), ...Object.values(writeMiss));
  return {
    capacityBits,
    revolution,
    bitRateAt: (position, write) =>
      (SECTOR_BITS * SECOND) /
      Math.max(bus.sectorTime[write ? "write" : "read"], zoneAt(spec, sectorAt(position)).sectorTime),
    seekTime: (from, to) => seekTimeOver(seekCurve, Math.max(1, Math.abs(cylinderAt(to) - cylinderAt(from)))),
    overhead: (write) => (write ? worstWrite + Math.max(0, writeSettle) : worstRead),
  };
}
