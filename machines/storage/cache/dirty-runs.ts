import { remembered } from "../../core/containers/remembered.ts";
import type { Nanos } from "../../core/units.ts";
import type { Io } from "../../protocol/io.ts";
import type { Run } from "../split-join.ts";

export interface DirtyRun extends Pick<Io, "streamId" | "file">, Run {
  readonly writtenAt: Nanos;
}

const CLASSES_PER_DOUBLING = 8;

const endOf = ({ offset, length }: Run) => offset + length;
const classOf = ({ length }: DirtyRun) => Math.floor(CLASSES_PER_DOUBLING * Math.log2(length + 1));

/** The writes that a cache is still gathering. Those that continue one another make one run. */
export class DirtyRuns {
  bits = 0;
  /** Oldest first. */
  private readonly runs = new Set<DirtyRun>();
  private readonly byFile = new Map<string, Map<number, DirtyRun>>();
  private readonly byLength: (Set<DirtyRun> | undefined)[] = [];

  get count(): number {
    return this.runs.size;
  }

  get all(): DirtyRun[] {
    return [...this.runs];
  }

  /** A run of the longest length class, and so nearly the longest. */
  get longest(): DirtyRun | undefined {
    return this.byLength
      .findLast((runs) => runs?.size)
      ?.values()
      .next().value;
  }

  /** Gives the run that this write has joined or begun. */
  add({ streamId, file, offset, length }: Io, writtenAt: Nanos): DirtyRun {
    // A write over the end of a run replaces that part of it.
    const byEnd = this.byFile.get(file);
    const before = byEnd?.get(offset);
    const overwritten = length > 0 ? byEnd?.get(offset + length) : undefined;
    if (before) this.remove(before);
    if (overwritten) this.remove(overwritten);
    const start = Math.min(before?.offset ?? offset, overwritten?.offset ?? offset);
    return this.keep({ streamId, file, offset: start, length: offset + length - start, writtenAt });
  }

  /** Takes a run up to its last multiple of `alignBits`, or all of it if it passes none. */
  take(run: DirtyRun, alignBits = 1): DirtyRun {
    const end = run.offset + run.length;
    const boundary = end - (end % alignBits);
    this.remove(run);
    if (boundary <= run.offset || boundary === end) return run;
    this.keep({ ...run, offset: boundary, length: end - boundary });
    return { ...run, length: boundary - run.offset };
  }

  private keep(run: DirtyRun): DirtyRun {
    this.bits += run.length;
    this.runs.add(run);
    remembered(this.byFile, run.file, () => new Map()).set(endOf(run), run);
    const alike = this.byLength[classOf(run)] ?? new Set();
    this.byLength[classOf(run)] = alike.add(run);
    return run;
  }

  private remove(run: DirtyRun): void {
    this.bits -= run.length;
    this.runs.delete(run);
    const byEnd = this.byFile.get(run.file);
    if (byEnd?.delete(endOf(run)) && byEnd.size === 0) this.byFile.delete(run.file);
    this.byLength[classOf(run)]?.delete(run);
  }
}
