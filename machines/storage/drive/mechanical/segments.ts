import { sumOf } from "../../../core/sum.ts";
import type { BufferSpec } from "./spec.ts";

export interface Segment {
  start: number;
  end: number;
  readonly written: boolean;
}

const lengthOf = ({ start, end }: Segment) => end - start;

/** Which sectors a drive's buffer can give to a read. The least recently used segment makes way. */
export class Segments {
  private readonly spec: BufferSpec;
  /** Most recently used last. */
  private readonly segments: Segment[] = [];

  constructor(spec: BufferSpec) {
    this.spec = spec;
  }

  /** The segment that holds this sector, which counts as a use of it. */
  holding(sector: number): Segment | undefined {
    const index = this.segments.findLastIndex(({ start, end }) => start <= sector && sector < end);
    if (index < 0) return undefined;
    this.segments.push(...this.segments.splice(index, 1));
    return this.segments.at(-1);
  }

  /** A full segment loses its oldest sectors. */
  extend(segment: Segment, end: number): void {
    segment.end = end;
    segment.start = Math.max(segment.start, end - this.spec.segmentSectors);
    if (this.segments.length * this.spec.segmentSectors <= this.spec.sectors) return;
    let held = sumOf(this.segments, lengthOf);
    while (held > this.spec.sectors) held -= lengthOf(this.segments.shift() as Segment);
  }

  keepRead(start: number, end: number): Segment {
    return this.keep({ start, end, written: false });
  }

  keepWritten(start: number, end: number): void {
    const { segments } = this;
    let [kept, written] = [0, 0];
    let [continued, oldest]: (Segment | undefined)[] = [];
    for (const segment of segments) {
      if (segment.end > start && end > segment.start) continue;
      segments[kept++] = segment;
      if (!segment.written) continue;
      written++;
      oldest ??= segment;
      if (segment.end === start) continued = segment;
    }
    segments.length = kept;
    if (!this.spec.readsHitWrites) return;
    const reused = continued ?? (written >= this.spec.writeSegments ? oldest : undefined);
    if (reused) this.segments.splice(this.segments.indexOf(reused), 1);
    this.keep({ start: continued?.start ?? start, end, written: true });
  }

  private keep(segment: Segment): Segment {
    if (this.segments.push(segment) > this.spec.segments) this.segments.shift();
    this.extend(segment, segment.end);
    return segment;
  }
}
