import type { Nanos } from "../../../core/units.ts";

/** Neighbouring cylinders that are read at one rate. Zones are listed in the order of their sectors, with no gaps. */
export interface Zone {
  readonly start: number;
  readonly sectors: number;
  readonly firstCylinder: number;
  readonly cylinders: number;
  /** In nanoseconds, with a fraction. It includes a sector's share of the track switches. */
  readonly sectorTime: number;
}

/** Seek times by rising distance in cylinders, with straight lines between them. */
export type SeekCurve = readonly { readonly distance: number; readonly time: Nanos }[];

export interface Overhead {
  readonly afterRead: Nanos;
  readonly afterWrite: Nanos;
}

export interface BufferSpec {
  /** A segment holds one run of sectors. With none, reads never hit. */
  readonly segments: number;
  readonly segmentSectors: number;
  /** How many sectors the head goes on past a read when nothing else is asked of it. */
  readonly readAhead: number;
  /** How many of the segments may hold written data. */
  readonly writeSegments: number;
  readonly writeBack: boolean;
  readonly readsHitWrites: boolean;
}

export interface MechanicalSpec {
  readonly capacityBits: number;
  readonly zones: readonly Zone[];
  readonly revolution: Nanos;
  readonly seekCurve: SeekCurve;
  /** What a seek takes longer before a write, which needs the head to lie stiller. */
  readonly writeSettle: Nanos;
  /** In nanoseconds, with a fraction. */
  readonly busSectorTime: number;
  /** A write hits when the buffer takes it. */
  readonly overheads: Readonly<Record<"readHit" | "readMiss" | "writeHit" | "writeMiss", Overhead>>;
  readonly buffer: BufferSpec;
}
