import type { Nanos } from "../../../core/units.ts";
import { SECTOR_BITS } from "../../../protocol/io.ts";
import type { MechanicalSpec, SeekCurve, Zone } from "./spec.ts";

/** Zones are of much the same size, so a guess by proportion is near. */
function zoneIndexAt({ zones, capacityBits }: MechanicalSpec, sector: number): number {
  let index = Math.max(0, Math.min(zones.length - 1, Math.floor((sector * SECTOR_BITS * zones.length) / capacityBits)));
  while (index > 0 && (zones[index] as Zone).start > sector) index--;
  while (index + 1 < zones.length && (zones[index + 1] as Zone).start <= sector) index++;
  return index;
}

export const zoneAt = (spec: MechanicalSpec, sector: number): Zone => spec.zones[zoneIndexAt(spec, sector)] as Zone;

export function cylinderOf(spec: MechanicalSpec, sector: number): number {
  const { start, sectors, firstCylinder, cylinders } = zoneAt(spec, sector);
  return firstCylinder + Math.min(cylinders - 1, Math.floor(((sector - start) / sectors) * cylinders));
}

/** The first sector of the track that holds this one, and of the next. */
export function trackAround(spec: MechanicalSpec, sector: number): { start: number; end: number } {
  const { start: first, trackSectors } = zoneAt(spec, sector);
  const start = first + Math.floor((sector - first) / trackSectors) * trackSectors;
  return { start, end: start + trackSectors };
}

export function cylinderEnd(spec: MechanicalSpec, sector: number): number {
  const { start, sectors, firstCylinder, cylinders } = zoneAt(spec, sector);
  return start + Math.ceil(((cylinderOf(spec, sector) - firstCylinder + 1) * sectors) / cylinders);
}

/** The time to move the head from one sector's track to another's. */
export function seekBetween(spec: MechanicalSpec, from: number, to: number, write: boolean): Nanos {
  const distance = Math.abs(cylinderOf(spec, to) - cylinderOf(spec, from));
  if (distance === 0 && trackAround(spec, from).start === trackAround(spec, to).start) return 0;
  const move = distance === 0 ? spec.headSwitch : seekTimeOver(spec.seekCurve, distance);
  return Math.max(0, move + (write ? spec.writeSettle : 0));
}

/** Beyond the curve's ends, the nearest point holds. */
export function seekTimeOver(curve: SeekCurve, cylinders: number): Nanos {
  let index = 0;
  for (let high = curve.length; high - index > 1; ) {
    const middle = (index + high) >> 1;
    if ((curve[middle] as SeekCurve[number]).distance <= cylinders) index = middle;
    else high = middle;
  }
  const near = curve[index] as SeekCurve[number];
  const far = curve[index + 1];
  if (far === undefined || cylinders <= near.distance) return near.time;
  return Math.round(
    near.time + ((far.time - near.time) * (cylinders - near.distance)) / (far.distance - near.distance),
  );
}

/** Samples a formula, closely enough that the straight lines stay within a thousandth of a square root. */
export function tabulate(timeOver: (distance: number) => number, longest: number, bends: number[] = []): SeekCurve {
  const distances = new Set([1, longest, ...bends.filter((bend) => bend >= 1 && bend < longest)]);
  for (let distance = 1; distance < longest; distance = Math.ceil(distance * 1.1)) distances.add(distance);
  return [...distances].sort((a, b) => a - b).map((distance) => ({ distance, time: Math.round(timeOver(distance)) }));
}

/** The time that the sectors from `start` up to `end` take to pass the head. */
export function passingTime(spec: MechanicalSpec, start: number, end: number): number {
  let time = 0;
  for (let index = zoneIndexAt(spec, start), at = start; at < end; index++) {
    const until = Math.min(end, spec.zones[index + 1]?.start ?? end);
    time += (until - at) * (spec.zones[index] as Zone).sectorTime;
    at = until;
  }
  return time;
}

/** How long after `time` a sector comes round. Tracks are skewed so that a zone passes as one unbroken spiral. */
export function rotationalDelay(spec: MechanicalSpec, sector: number, time: number): number {
  const { revolution } = spec;
  if (revolution === 0) return 0;
  const { start, sectorTime } = zoneAt(spec, sector);
  const ahead = (sector - start) * sectorTime - time;
  return Math.max(0, ahead - revolution * Math.floor(ahead / revolution));
}
