import { Queue } from "../../../core/containers/queue.ts";
import type { Nanos } from "../../../core/units.ts";
import type { BufferSpec } from "./spec.ts";

/** The segments whose data is confirmed but not yet on the platters. They are destaged in the order of writing. */
export class WriteBuffer {
  private readonly spec: BufferSpec;
  private readonly dirty = new Queue<{ readonly start: number; end: number; cleanAt: Nanos }>();

  constructor(spec: BufferSpec) {
    this.spec = spec;
  }

  /** When there is room for a write that the head will finish at `cleanAt`. */
  admit(start: number, end: number, now: Nanos, cleanAt: Nanos): Nanos {
    const { dirty, spec } = this;
    while ((dirty.peek()?.cleanAt ?? Infinity) <= now) dirty.shift();
    const newest = dirty.length > 0 ? dirty.peek(dirty.length - 1) : undefined;
    if (newest?.end === start && end - newest.start <= spec.segmentSectors) {
      Object.assign(newest, { end, cleanAt });
      return now;
    }
    const freed = dirty.length >= spec.writeSegments ? dirty.shift() : undefined;
    dirty.push({ start, end, cleanAt });
    return freed?.cleanAt ?? now;
  }
}
