import type { Nanos } from "../../../core/units.ts";
import { SECTOR_BITS } from "../../../protocol/io.ts";
import { cylinderEnd, trackAround, zoneAt } from "./geometry.ts";
import type { Segment } from "./segments.ts";
import type { MechanicalSpec } from "./spec.ts";

/** The head going on past a read into its segment. It needs no alarm: how far it got is worked out when a command comes. */
export class ReadAhead {
  readonly segment: Segment;
  private readonly spec: MechanicalSpec;
  private readonly from: number;
  private readonly since: number;
  private readonly sectorTime: number;
  private limit: number;

  /** The head is at the segment's end at the time `since`, and the host has read up to `wanted`. */
  constructor(spec: MechanicalSpec, segment: Segment, since: number, wanted: number) {
    this.spec = spec;
    this.segment = segment;
    this.from = segment.end;
    this.since = since;
    this.sectorTime = zoneAt(spec, this.from).sectorTime;
    this.limit = this.from;
    this.follow(wanted);
  }

  /** The host has read up to this sector. */
  follow(wanted: number): void {
    const { capacityBits, buffer } = this.spec;
    const limit = Math.min(wanted + buffer.readAhead.mostSectors, this.stopAfter(wanted), capacityBits / SECTOR_BITS);
    this.limit = Math.max(this.limit, Math.ceil(limit));
  }

  sectorAt(time: Nanos): number {
    return Math.min(this.limit, this.from + Math.floor(Math.max(0, time - this.since) / this.sectorTime));
  }

  isOverAt(time: Nanos): boolean {
    return this.sectorAt(time) === this.limit;
  }

  /** When the head is at this sector, or has stopped short of it. */
  timeAt(sector: number): number {
    return this.since + (Math.min(sector, this.limit) - this.from) * this.sectorTime;
  }

  get interruptibleAt(): number {
    return this.timeAt(this.from + this.spec.buffer.readAhead.leastSectors);
  }

  private stopAfter(wanted: number): number {
    const { stopsAt } = this.spec.buffer.readAhead;
    if (stopsAt === "nothing") return Infinity;
    if (stopsAt === "cylinder") return cylinderEnd(this.spec, wanted - 1);
    const { start, end } = trackAround(this.spec, stopsAt === "track" ? wanted - 1 : wanted);
    return stopsAt === "nextTrack" && this.segment.start < start ? end + (end - start) : end;
  }
}
