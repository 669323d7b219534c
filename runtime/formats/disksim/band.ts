import type { Nanos } from "../../../machines/core/units.ts";

/** A zone as a layout describes it, spare sectors and all. */
export interface Band {
  readonly sectors: number;
  readonly firstCylinder: number;
  readonly cylinders: number;
  readonly turnsPerSector: number;
  readonly trackSectors: number;
}

/** What a layout needs to know of the rest of the drive. */
export interface Platters {
  readonly surfaces: number;
  readonly revolution: Nanos;
  readonly headSwitch: Nanos;
  readonly cylinderSwitch: Nanos;
}
