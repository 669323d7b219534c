import type { Io } from "../../protocol/io.ts";

export interface DirtyRun extends Pick<Io, "streamId" | "deadline" | "file" | "offset"> {
  length: number;
}

/** What a write-back cache has confirmed but not yet stored. Writes that continue one another are stored as one. */
export class DirtyRuns {
  /** Gathering, or on their way down. */
  bits = 0;
  private readonly gathering = new Map<string, DirtyRun>();

  /** Gives the run that this write has joined or begun. */
  add({ streamId, deadline, file, offset, length }: Io): DirtyRun {
    const run = this.take(file, offset) ?? { streamId, deadline, file, offset, length: 0 };
    run.length += length;
    this.bits += length;
    const key = keyAt(file, offset + length);
    // A write over the end of a gathering run replaces it, or is swallowed by it.
    const rival = this.gathering.get(key);
    const kept = rival && rival.length > run.length ? rival : run;
    if (rival) this.bits -= Math.min(rival.length, run.length);
    this.gathering.set(key, kept);
    return kept;
  }

  /** Stops gathering the run that ends at `end`. */
  take(file: string, end: number): DirtyRun | undefined {
    const run = this.gathering.get(keyAt(file, end));
    this.gathering.delete(keyAt(file, end));
    return run;
  }

  takeAll(): DirtyRun[] {
    const runs = [...this.gathering.values()];
    this.gathering.clear();
    return runs;
  }

  get isGathering(): boolean {
    return this.gathering.size > 0;
  }

  toJSON(): number {
    return this.bits;
  }
}

const keyAt = (file: string, end: number) => `${end} ${file}`;
