import type { Nanos } from "../../core/units.ts";
import type { Io } from "../../protocol/io.ts";
import type { Run } from "../split-join.ts";

export interface DirtyRun extends Pick<Io, "streamId" | "file">, Run {
  readonly writtenAt: Nanos;
}

const CLASSES_PER_DOUBLING = 8;

const keyAt = (file: string, end: number) => `${end} ${file}`;
const keyOf = ({ file, offset, length }: DirtyRun) => keyAt(file, offset + length);
const classOf = ({ length }: DirtyRun) => Math.floor(CLASSES_PER_DOUBLING * Math.log2(length + 1));

/** The writes that a cache is still gathering. Those that continue one another make one run. */
export class DirtyRuns {
  bits = 0;
  private readonly byEnd = new Map<string, DirtyRun>();
  private readonly byLength: (Set<DirtyRun> | undefined)[] = [];

  get count(): number {
    return this.byEnd.size;
  }

  get all(): DirtyRun[] {
    return [...this.byEnd.values()];
  }

  /** Near enough. */
  get longest(): DirtyRun | undefined {
    return this.byLength
      .findLast((runs) => runs?.size)
      ?.values()
      .next().value;
  }

  /** Gives the run that this write has joined or begun. */
  add({ streamId, file, offset, length }: Io, writtenAt: Nanos): DirtyRun {
    // A write over the end of a run replaces that part of it.
    const joined = [offset, offset + length].flatMap((end) => this.byEnd.get(keyAt(file, end)) ?? []);
    for (const run of new Set(joined)) this.remove(run);
    const start = Math.min(offset, ...joined.map((run) => run.offset));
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
    this.byEnd.set(keyOf(run), run);
    const alike = this.byLength[classOf(run)] ?? new Set();
    this.byLength[classOf(run)] = alike.add(run);
    return run;
  }

  private remove(run: DirtyRun): void {
    this.bits -= run.length;
    this.byEnd.delete(keyOf(run));
    this.byLength[classOf(run)]?.delete(run);
  }
}
