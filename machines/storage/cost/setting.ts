import type { RequestPattern } from "../../capacity/disk-budget.ts";
import type { Nanos } from "../../core/units.ts";
import type { Film } from "../../media/film.ts";
import type { WriteShape } from "../cache/write-back.ts";
import type { Scheduling } from "../drive/command-queue.ts";
import type { Drive } from "../drive/drive.ts";
import type { FileTable } from "../files/file-table.ts";
import type { Run } from "../split-join.ts";
import type { Raid } from "../volume/raid.ts";
import type { Hits } from "./hits.ts";
import type { Way } from "./link-cost.ts";

/** Everything between the media server and the platters that the cost of a request depends on. */
export interface Setting {
  readonly drive: Drive;
  readonly scheduling: Scheduling;
  readonly diskRound: Nanos;
  readonly table: FileTable;
  readonly raid: Raid;
  readonly lost: ReadonlySet<number>;
  readonly way: Way;
  readonly busRate: number;
  readonly openTime: Nanos;
  /** The largest write-back cache above the volume. */
  readonly writeCache?: WriteShape & { readonly sizeBits: number };
  /** The files over which readers are spread in equal shares, which means the most seeking. Without, they read anywhere. */
  readonly files?: readonly Run[];
  /** Equally likely places on the drives, from 0 to 1, of the files of such a stream. */
  placesOf(pattern: RequestPattern): readonly number[];
  /** Whether chance decides how many streams are at each place. If not, they are dealt out evenly. */
  readonly isRandom: boolean;
  hitsOf(film: Film): Hits;
  /** The share of a round within which the scheduler ignores deadlines. */
  readonly disorder: number;
  /** The applications on the same drives that can run at once. */
  readonly apps: readonly { readonly request: number; readonly size: number; readonly write: boolean }[];
}
