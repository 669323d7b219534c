import { present } from "../../../core/chart.ts";
import { Queue } from "../../../core/containers/queue.ts";
import type { Nanos } from "../../../core/units.ts";
import type { BufferSpec } from "./spec.ts";

/** The segments whose data is confirmed but not yet on the platters. They are destaged in the order of writing. */
export class WriteBuffer {
  private readonly spec: BufferSpec;
  private readonly dirty = new Queue<{ readonly start: number; end: number; cleanAt: Nanos }>();
  private sectors = 0;

  constructor(spec: BufferSpec) {
    this.spec = spec;
  }

  /** When there is room for a write that the head will finish at `cleanAt`. */
  admit(start: number, end: number, now: Nanos, cleanAt: Nanos): Nanos {
    const { dirty, spec } = this;
    while ((dirty.peek()?.cleanAt ?? Infinity) <= now) this.destageOldest();
    const newest = dirty.length > 0 ? dirty.peek(dirty.length - 1) : undefined;
    if (newest?.end === start && end - newest.start <= Math.min(spec.segmentSectors, spec.writeSectors / 2)) {
      newest.end = end;
      newest.cleanAt = cleanAt;
    } else dirty.push({ start, end, cleanAt });
    this.sectors += end - start;
    let roomAt = now;
    while (dirty.length > 1 && (dirty.length > spec.writeSegments || this.sectors > spec.writeSectors))
      roomAt = this.destageOldest();
    return roomAt;
  }

  private destageOldest(): Nanos {
    const { start, end, cleanAt } = present(this.dirty.shift(), "written segment");
    this.sectors -= end - start;
    return cleanAt;
  }
}
