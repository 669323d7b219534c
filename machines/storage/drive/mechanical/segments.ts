import type { BufferSpec } from "./spec.ts";

export interface Segment {
  start: number;
  end: number;
  readonly written: boolean;
  /** Its place in the buffer's tables, or -1 once it has made way. */
  slot: number;
  /** The segments that were used just before and just after it. */
  older: Segment | undefined;
  newer: Segment | undefined;
}

/** Which sectors a drive's buffer can give to a read. The least recently used segment makes way. */
export class Segments {
  private readonly spec: BufferSpec;
  private readonly bySlot: Segment[] = [];
  /** Each slot's start and end, side by side, so that a search touches no segment. */
  private readonly bounds: Float64Array;
  private oldest: Segment | undefined;
  private newest: Segment | undefined;
  private heldSectors = 0;
  private writtenCount = 0;

  constructor(spec: BufferSpec) {
    this.spec = spec;
    this.bounds = new Float64Array(2 * (spec.segments + 1));
  }

  /** The most recent segment that holds this sector, which counts as a use of it. */
  holding(sector: number): Segment | undefined {
    if (!this.holds(sector)) return undefined;
    let segment = this.newest;
    while (segment && !(segment.start <= sector && sector < segment.end)) segment = segment.older;
    if (segment) {
      this.unlink(segment);
      this.append(segment);
    }
    return segment;
  }

  /** A full segment loses its oldest sectors. */
  extend(segment: Segment, end: number): void {
    const { bounds, spec } = this;
    const { slot } = segment;
    segment.end = end;
    segment.start = Math.max(segment.start, end - spec.segmentSectors);
    if (slot < 0) return;
    this.heldSectors += end - segment.start - this.lengthAt(slot);
    bounds[2 * slot] = segment.start;
    bounds[2 * slot + 1] = end;
    while (this.heldSectors > spec.sectors && this.oldest) this.drop(this.oldest);
  }

  keepRead(start: number, end: number): Segment {
    return this.keep(start, end, false);
  }

  keepWritten(start: number, end: number): void {
    const { bounds, bySlot } = this;
    let continued: Segment | undefined;
    for (let slot = bySlot.length - 1; slot >= 0; slot--) {
      const until = bounds[2 * slot + 1] as number;
      if (until < start || end <= (bounds[2 * slot] as number)) continue;
      if (until > start) this.drop(bySlot[slot] as Segment);
      else if (bySlot[slot]?.written) continued = bySlot[slot];
    }
    if (!this.spec.readsHitWrites) return;
    let oldest = this.writtenCount >= this.spec.writeSegments ? this.oldest : undefined;
    while (oldest && !oldest.written) oldest = oldest.newer;
    const reused = continued ?? oldest;
    if (reused) this.drop(reused);
    this.keep(continued?.start ?? start, end, true);
  }

  private holds(sector: number): boolean {
    const { bounds } = this;
    let count = 0;
    // Without a branch, which would be guessed wrong half the time.
    for (let at = 2 * this.bySlot.length - 1; at > 0; at -= 2)
      count += +((bounds[at] as number) > sector) & +((bounds[at - 1] as number) <= sector);
    return count > 0;
  }

  private lengthAt(slot: number): number {
    return (this.bounds[2 * slot + 1] as number) - (this.bounds[2 * slot] as number);
  }

  private keep(start: number, end: number, written: boolean): Segment {
    const slot = this.bySlot.length;
    const segment = { start, end, written, slot, older: undefined, newer: undefined };
    this.bySlot.push(segment);
    this.writtenCount += Number(written);
    this.bounds[2 * slot] = this.bounds[2 * slot + 1] = 0;
    this.append(segment);
    if (slot >= this.spec.segments) this.drop(this.oldest as Segment);
    this.extend(segment, end);
    return segment;
  }

  /** The last slot moves into its place. */
  private drop(segment: Segment): void {
    const { bounds } = this;
    const { slot } = segment;
    const last = this.bySlot.pop() as Segment;
    this.heldSectors -= this.lengthAt(slot);
    if (last !== segment) {
      bounds[2 * slot] = bounds[2 * last.slot] as number;
      bounds[2 * slot + 1] = bounds[2 * last.slot + 1] as number;
      last.slot = slot;
      this.bySlot[slot] = last;
    }
    segment.slot = -1;
    this.writtenCount -= Number(segment.written);
    this.unlink(segment);
  }

  private unlink(segment: Segment): void {
    const { older, newer } = segment;
    if (older) older.newer = newer;
    else this.oldest = newer;
    if (newer) newer.older = older;
    else this.newest = older;
    segment.older = segment.newer = undefined;
  }

  private append(segment: Segment): void {
    segment.older = this.newest;
    if (this.newest) this.newest.newer = segment;
    else this.oldest = segment;
    this.newest = segment;
  }
}
