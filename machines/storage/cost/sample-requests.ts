import type { RequestPattern } from "../../capacity/disk-budget.ts";
import type { Random } from "../../core/random.ts";
import { shuffled } from "../../core/random.ts";
import type { Film } from "../../media/film.ts";
import type { DriveFigures } from "../drive/drive.ts";
import type { FileTable } from "../files/file-table.ts";
import { wrapped } from "../front.ts";
import type { Run } from "../split-join.ts";
import { cut } from "../split-join.ts";
import type { DriveRun, Raid } from "../volume/raid.ts";
import type { DriveUnderLoad } from "./drive-times.ts";
import type { Way } from "./link-cost.ts";

/** Everything between the media server and the platters that the cost of a request depends on. */
export interface Setting extends DriveUnderLoad, Way {
  readonly table: FileTable;
  readonly raid: Raid;
  readonly lost: ReadonlySet<number>;
  readonly figures: DriveFigures;
  /** The files over which streams are spread. Equal shares of them mean the most seeking and the fewest hits. */
  readonly files: readonly Run[];
  /** Where on its drives a film lies, from 0 to 1, if it is on disk. */
  readonly placeOf: (film: Film) => number | undefined;
}

/** Mirrors take reads in turn. A random turn from this many is fair to any set of up to six. */
const MIRROR_TURNS = 60;

/** One request of a stream, as its accesses to the drives in the stages of a read-modify-write. */
export interface SampleRequest {
  readonly length: number;
  readonly stages: DriveRun[][];
}

/** Follows a request down through the same mappings that the simulated layers use. The files take turns. */
export function requestMaker(
  { table, raid, lost, files, chunkBits }: Setting,
  { film, blocks, reads, write }: RequestPattern,
  random: Random,
) {
  const inTurn = shuffled(files, random);
  let [made, turn] = [0, 0];
  return (block: number): SampleRequest => {
    const file = inTurn[made++ % inTurn.length] as Run;
    const length = Math.ceil(film.bitsOf(block, blocks) / reads);
    const lap = Math.floor(random() * Math.ceil(file.length / (film.bits || 1)));
    const offset = (lap * film.bits + film.bitsBefore(block) + Math.floor(random() * reads) * length) % file.length;
    const stages: DriveRun[][] = [];
    const runs = wrapped({ offset, length }, file.length)
      .flatMap((part) => cut(part, chunkBits))
      .flatMap((chunk) => table.requestsFor([file], chunk));
    for (const run of runs) {
      const plan = raid.plan({ ...run, write }, lost, turn++ + Math.floor(random() * MIRROR_TURNS)) ?? [];
      for (const [step, accesses] of plan.entries()) {
        stages[step] ??= [];
        stages[step].push(...accesses);
      }
    }
    return { length, stages };
  };
}
