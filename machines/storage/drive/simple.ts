import { type Nanos, SECOND, toNanos } from "../../core/units.ts";
import { SECTOR_BITS } from "../../protocol/io.ts";
import type { DriveFigures } from "./figures.ts";
import type { Job, Mechanism, Service } from "./job.ts";
import { DEFAULT_RESOURCE_MAX, type DiskSettings } from "./parameters.ts";

/** The paper's disk, which has no geometry. */
export interface SimpleSpec {
  readonly type: "simple";
  readonly capacityBits: number;
  readonly rate: number;
  readonly seek: Nanos;
  readonly rotation: Nanos;
  readonly writeFactor: number;
}

const CELL_BIT_RATE = 100_000;

/** A petabyte, whose bits a double still counts exactly. */
export const LARGEST_DRIVE_BITS = 8e15;

export const simpleSpecOf = (disk: DiskSettings): SimpleSpec => ({
  type: "simple",
  capacityBits: disk.capacity ?? LARGEST_DRIVE_BITS,
  rate: disk.rate ?? (disk.resourceMax ?? DEFAULT_RESOURCE_MAX) * CELL_BIT_RATE,
  seek: disk.seek ?? toNanos(0.01),
  rotation: disk.rotation ?? toNanos(0.004),
  writeFactor: disk.writeFactor ?? 1.1,
});

/** Rounded down, so that a round which is exactly full is not overloaded. */
export const simpleAccessTime = ({ rotation, writeFactor, rate }: SimpleSpec, bits: number, write: boolean): Nanos =>
  rotation + Math.floor((bits * (write ? writeFactor : 1) * SECOND) / rate);

/** Its one seek is spread over the stroke, so that a whole sweep pays it once. Its rotation is fixed, so an overhead. */
export const simpleFigures = ({ capacityBits, rate, seek, rotation, writeFactor }: SimpleSpec): DriveFigures => ({
  capacityBits,
  revolution: 0,
  bitRateAt: (_position, write) => (write ? rate / writeFactor : rate),
  seekTime: (from, to) => Math.ceil(seek * Math.abs(to - from)),
  overhead: () => rotation,
});

/** Seeks once in each busy period. */
export class SimpleMechanism implements Mechanism {
  /** It answers only when it has finished, so it never has work left over. */
  readonly freeAt = 0;
  private readonly spec: SimpleSpec;

  constructor(spec: SimpleSpec) {
    this.spec = spec;
  }

  serve({ io, start, end }: Job, now: Nanos, waited: Nanos): Service {
    const seek = waited > 0 ? 0 : this.spec.seek;
    const busy = seek + simpleAccessTime(this.spec, (end - start) * SECTOR_BITS, io.write);
    return { doneAt: now + busy, busy, seek };
  }
}
