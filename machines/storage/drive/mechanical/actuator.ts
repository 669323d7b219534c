import type { Nanos } from "../../../core/units.ts";
import { SECTOR_BITS } from "../../../protocol/io.ts";
import type { Job, Mechanism, Service } from "../job.ts";
import { cylinderOf, passingTime, rotationalDelay, seekTimeOver, zoneAt } from "./geometry.ts";
import { type Segment, Segments } from "./segments.ts";
import type { MechanicalSpec } from "./spec.ts";
import { WriteBuffer } from "./write-buffer.ts";

/** The head going on past a read, from sector `from` at time `since`, until it reaches `limit` or is needed. */
interface ReadAhead {
  readonly segment: Segment;
  readonly from: number;
  readonly since: Nanos;
  limit: number;
}

/** The timing of a mechanical drive: where the head is, what the buffer holds, and so how long a command takes. */
export class Actuator implements Mechanism {
  freeAt: Nanos = 0;
  private readonly spec: MechanicalSpec;
  private readonly phase: number;
  private readonly segments: Segments;
  private readonly writeBuffer: WriteBuffer;
  /** The sector after the last that passed the head. */
  private sector = 0;
  private lastWasWrite = false;
  private headWrote = false;
  private readAhead: ReadAhead | undefined;

  /** `angle` is the share of a turn that the platters have made at time 0. */
  constructor(spec: MechanicalSpec, angle: number) {
    this.spec = spec;
    this.phase = angle * spec.revolution;
    this.segments = new Segments(spec.buffer);
    this.writeBuffer = new WriteBuffer(spec.buffer);
  }

  serve(job: Job, now: Nanos, waited: Nanos): Service {
    this.readAheadUntil(now);
    const service = job.io.write ? this.write(job, now, waited) : this.read(job, now, waited);
    this.lastWasWrite = job.io.write;
    return service;
  }

  private read(job: Job, now: Nanos, waited: Nanos): Service {
    const { start, end } = job;
    const segment = this.segments.holding(start, end);
    if (segment) return this.readFromBuffer(job, segment, now);
    const isStreaming = this.readAhead
      ? this.readAhead.segment.start <= start && start <= this.sector
      : !this.headWrote && this.continues(job, now, waited);
    if (isStreaming) return this.readOn(job, now, waited);

    const begin = Math.max(now, this.freeAt);
    const { seek, arrival } = this.position(start, begin + this.overhead("readMiss"), 0);
    this.pass(job, arrival + this.streamingTime(start, end));
    this.readAheadInto(this.segments.keepRead(start, end));
    return { doneAt: this.freeAt, busy: this.freeAt - begin, seek };
  }

  private readFromBuffer({ start, end }: Job, segment: Segment, now: Nanos): Service {
    if (this.readAhead?.segment === segment)
      this.readAhead.limit = Math.max(this.readAhead.limit, this.limitAfter(end));
    const doneAt = now + this.overhead("readHit") + Math.round((end - start) * this.spec.busSectorTime);
    return { doneAt, busy: Math.max(0, doneAt - Math.max(now, this.freeAt)), hit: true };
  }

  /** The head is already on its way through these sectors. It gains on the command only if that did not queue. */
  private readOn(job: Job, now: Nanos, waited: Nanos): Service {
    const { start, end } = job;
    const overhead = this.overhead("readHit");
    const onPlatter = passingTime(this.spec, this.sector, end) + (waited > 0 ? overhead : 0);
    const busy = Math.round(Math.max(onPlatter, overhead + (end - start) * this.spec.busSectorTime));
    const segment = this.readAhead?.segment ?? this.segments.keepRead(start, end);
    this.segments.extend(segment, end);
    this.pass(job, now + busy);
    this.readAheadInto(segment);
    return { doneAt: this.freeAt, busy };
  }

  /** The head does the same with write-back as without; only the confirmation comes sooner. */
  private write(job: Job, now: Nanos, waited: Nanos): Service {
    const { start, end } = job;
    const { spec } = this;
    const isBuffered = spec.buffer.writeBack && end - start <= spec.buffer.segmentSectors;
    const isSequel = this.headWrote && this.continues(job, now, waited);
    const overhead = this.overhead(isBuffered ? "writeHit" : "writeMiss");
    const begin = Math.max(now, this.freeAt);
    const ready = begin + overhead;
    const { seek, arrival } = isSequel ? { seek: 0, arrival: ready } : this.position(start, ready, spec.writeSettle);
    const onBus = (end - start) * spec.busSectorTime;
    // An idle drive takes in the data while it seeks. A busy one is not credited with that, which errs on the safe side.
    const isIdle = waited === 0 && begin === now;
    const lone = () => Math.max(arrival + passingTime(spec, start, end), ready + onBus);
    this.pass(job, isIdle ? lone() : arrival + this.streamingTime(start, end));
    this.segments.keepWritten(start, end);
    const roomAt = isBuffered ? this.writeBuffer.admit(start, end, now, this.freeAt) : Infinity;
    return { doneAt: Math.min(this.freeAt, Math.round(roomAt + overhead + onBus)), busy: this.freeAt - begin, seek };
  }

  /** Whether the job begins where the head stops, and was there in time. Two jobs may share the sector between them. */
  private continues({ start }: Job, now: Nanos, waited: Nanos): boolean {
    return (start === this.sector || start === this.sector - 1) && now - waited < this.freeAt;
  }

  private position(sector: number, from: Nanos, settle: Nanos): { seek: Nanos; arrival: number } {
    const { spec } = this;
    const distance = Math.abs(cylinderOf(spec, sector) - cylinderOf(spec, this.sector));
    const seek = distance === 0 ? 0 : seekTimeOver(spec.seekCurve, distance) + settle;
    return { seek, arrival: from + seek + rotationalDelay(spec, sector, from + seek + this.phase) };
  }

  /** Platter and bus work side by side, so the slower sets the pace. */
  private streamingTime(start: number, end: number): number {
    return passingTime(this.spec, start, end, this.spec.busSectorTime);
  }

  private pass({ end, io }: Job, until: number): void {
    this.sector = end;
    this.headWrote = io.write;
    this.freeAt = Math.round(until);
    this.readAhead = undefined;
  }

  private overhead(kind: keyof MechanicalSpec["overheads"]): Nanos {
    return this.spec.overheads[kind][this.lastWasWrite ? "afterWrite" : "afterRead"];
  }

  private limitAfter(end: number): number {
    return Math.min(end + this.spec.buffer.readAhead, Math.ceil(this.spec.capacityBits / SECTOR_BITS));
  }

  private readAheadInto(segment: Segment): void {
    const { sector: from, freeAt: since } = this;
    if (this.limitAfter(from) > from) this.readAhead = { segment, from, since, limit: this.limitAfter(from) };
  }

  /** Reading ahead needs no alarm: how far it got is worked out when the next command comes. */
  private readAheadUntil(now: Nanos): void {
    if (this.readAhead === undefined) return;
    const { segment, from, since, limit } = this.readAhead;
    this.sector = Math.min(limit, from + Math.floor(Math.max(0, now - since) / zoneAt(this.spec, from).sectorTime));
    this.segments.extend(segment, this.sector);
    if (this.sector === limit) this.readAhead = undefined;
  }

  toJSON(): string {
    return `at sector ${this.sector}`;
  }
}
