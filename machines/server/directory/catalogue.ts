import { present } from "../../core/chart.ts";
import type { Film } from "../../media/film.ts";
import type { Medium, StreamId } from "../../protocol/message.ts";

export interface FilmLocation {
  readonly film: Film;
  readonly onDisk: boolean;
  readonly onTape: boolean;
}

export interface Entry {
  film: Film;
  /** The disk space that it takes, which a recording or a copy claims whole before it begins. */
  allocatedBits: number;
  bitsOnDisk: number;
  onDisk: boolean;
  onTape: boolean;
  /** The streams that have it open. A film with none may be evicted. */
  readonly users: Set<StreamId>;
  /** The copy under way, with the streams that wait for it to start (to disk) or to finish (to tape). */
  copy?: { readonly to: Medium; started: boolean; readonly waiting: StreamId[] };
}

export interface Capacities {
  readonly diskBits: number;
  readonly tapeBits: number;
}

/** Where every film is, least recently used first. The directory manager's children share it. */
export class Catalogue {
  private readonly entries = new Map<string, Entry>();
  private readonly capacities: Capacities;

  constructor(films: readonly FilmLocation[], capacities: Capacities) {
    this.capacities = capacities;
    for (const location of films) this.add(location);
  }

  add({ film, onDisk, onTape }: FilmLocation): Entry {
    const bits = onDisk ? film.bits : 0;
    const entry = { film, onDisk, onTape, allocatedBits: bits, bitsOnDisk: bits, users: new Set<StreamId>() };
    this.entries.set(film.name, entry);
    return entry;
  }

  has(name: string): boolean {
    return this.entries.has(name);
  }

  entry(name: string): Entry {
    return present(this.entries.get(name), `film named ${name}`);
  }

  remove(name: string): void {
    this.entries.delete(name);
  }

  /** A stream has closed the film, which makes it the most recently used. */
  release(entry: Entry, streamId: StreamId): void {
    entry.users.delete(streamId);
    if (this.entries.delete(entry.film.name)) this.entries.set(entry.film.name, entry);
  }

  /** The idle films that must leave the disk to make room for `bits`, or nothing if no choice of them would do. */
  victimsFor(bits: number): Entry[] | undefined {
    const entries = [...this.entries.values()];
    const takesTape = (entry: Entry) => entry.onTape || entry.copy?.to === "tape";
    let freeDisk = entries.reduce((free, entry) => free - entry.allocatedBits, this.capacities.diskBits);
    let freeTape = entries.filter(takesTape).reduce((free, { film }) => free - film.bits, this.capacities.tapeBits);
    const victims: Entry[] = [];
    for (const entry of entries) {
      if (freeDisk >= bits) break;
      const tapeNeeded = takesTape(entry) ? 0 : entry.film.bits;
      if (!entry.onDisk || entry.users.size > 0 || tapeNeeded > freeTape) continue;
      victims.push(entry);
      freeDisk += entry.allocatedBits;
      freeTape -= tapeNeeded;
    }
    return freeDisk >= bits ? victims : undefined;
  }

  toJSON(): string {
    return `${this.entries.size} films`;
  }
}
