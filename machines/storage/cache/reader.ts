import type { Io } from "../../protocol/io.ts";
import type { Run } from "../split-join.ts";
import type { Lines } from "./lines.ts";

export interface Reading {
  readonly io: Io;
  awaited: number;
  failed: boolean;
}

/** One read from below, of neighbouring lines, and the requests that wait for it. */
export interface Fetch extends Run, Pick<Io, "streamId" | "deadline" | "file"> {
  length: number;
  readonly keys: string[];
  readonly readers: Set<Reading>;
}

/** Works out what a cache must fetch. A line that is on its way is not fetched twice. */
export class Reader {
  private readonly lines: Lines;
  private readonly underWay = new Map<string, Fetch>();

  constructor(lines: Lines) {
    this.lines = lines;
  }

  /** The reading waits for its own lines; those of the read-ahead, up to `aheadEnd`, are only asked for. */
  read(io: Io, aheadEnd: number): { reading: Reading; fetches: Fetch[] } {
    const { file, streamId, deadline } = io;
    const reading = { io, awaited: 0, failed: false };
    const fetches: Fetch[] = [];
    const end = io.offset + io.length;
    for (const { key, offset, length } of this.lines.of(file, {
      offset: io.offset,
      length: Math.max(end, aheadEnd) - io.offset,
    })) {
      if (this.lines.use(key)) continue;
      let fetch = this.underWay.get(key);
      if (!fetch) {
        const last = fetches.at(-1);
        fetch =
          last && last.offset + last.length === offset
            ? last
            : { file, streamId, deadline, offset, length: 0, keys: [], readers: new Set() };
        if (fetch !== last) fetches.push(fetch);
        fetch.length += length;
        fetch.keys.push(key);
        this.underWay.set(key, fetch);
      }
      if (offset >= end || fetch.readers.has(reading)) continue;
      fetch.readers.add(reading);
      reading.awaited++;
    }
    return { reading, fetches };
  }

  /** Gives the readings that are now complete. */
  arrive({ keys, readers }: Fetch, failed: boolean): Reading[] {
    for (const key of keys) {
      this.underWay.delete(key);
      if (!failed) this.lines.add(key);
    }
    for (const reading of readers) {
      reading.failed ||= failed;
      reading.awaited--;
    }
    return [...readers].filter(({ awaited }) => awaited === 0);
  }

  toJSON(): string {
    return `${this.underWay.size} lines under way`;
  }
}
