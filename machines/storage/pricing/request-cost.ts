import { FRAME_BITS, type LinkSettings } from "../../network/link.ts";
import { type Nanos, SECOND } from "../../units.ts";
import type { DriveFigures } from "../drive/figures.ts";
import type { FileTable } from "../files/file-table.ts";
import { RPC_BITS } from "../files/nfs.ts";
import { cut, type Run } from "../split-join.ts";
import type { DriveRun, Raid } from "../volume/raid.ts";

/** The way from the media server to the drives that hold its films. */
export interface Path {
  readonly links: readonly LinkSettings[];
  readonly chunkBits: number;
  readonly table: FileTable;
  readonly raid: Raid;
  readonly lost: ReadonlySet<number>;
  readonly disks: number;
  readonly figures: DriveFigures;
}

/** What one request asks of one drive, but for the seeks from other streams and the turning of the platter. */
export interface DriveCost {
  time: Nanos;
  /** How often the head must come here from elsewhere. */
  visits: number;
  /** How often it must wait for the platter. */
  waits: number;
}

/** Follows a request down through the same mappings that the simulated layers use. */
export function driveCostsOf(path: Path, extents: readonly Run[], parts: readonly Run[], write: boolean, turn: number) {
  const { table, raid, lost, figures } = path;
  const costs = Array.from({ length: path.disks }, (): DriveCost => ({ time: 0, visits: 0, waits: 0 }));
  const chunks = parts.flatMap((part) => cut(part, path.chunkBits));
  // Calls to read reach the drives together. Written data trickles over the link, a call at a time.
  const arrivals = write && path.links.length > 0 ? chunks.map((chunk) => [chunk]) : [chunks];
  let pieces = 0;
  for (const arrival of arrivals) {
    const stages: DriveRun[][] = [];
    for (const run of arrival.flatMap((chunk) => table.requestsFor(extents, chunk))) {
      const plan = raid.plan({ ...run, write }, lost, turn + pieces++) ?? [];
      for (const [index, runs] of plan.entries()) {
        stages[index] ??= [];
        stages[index].push(...runs);
      }
    }
    for (const stage of stages) {
      const ends: (number | undefined)[] = [];
      for (const { drive, offset, length, write: writes } of stage) {
        const [cost, end] = [costs[drive] as DriveCost, ends[drive]];
        const position = offset / figures.capacityBits;
        cost.time += figures.overhead(writes) + (length * SECOND) / figures.bitRateAt(position, writes);
        ends[drive] = offset + length;
        if (end === offset) continue;
        cost.waits++;
        if (end === undefined) cost.visits++;
        else cost.time += figures.seekTime(end / figures.capacityBits, position);
      }
    }
  }
  return { costs, pieces };
}

/** The time that a request takes of the slowest link, with what is lost sent again. */
export function linkTimeOf({ links, chunkBits }: Path, length: number): Nanos {
  const bits = length + RPC_BITS * Math.max(1, Math.ceil(length / chunkBits));
  return Math.max(0, ...links.map(({ rate, frameLoss }) => (bits * SECOND) / (rate * (1 - frameLoss))));
}

/** What the way there and back takes once a round: delays, and one call stored and forwarded on each link. */
export function latencyOf({ links, chunkBits }: Path, diskRound: Nanos): Nanos {
  const slowest = Math.min(...links.map(({ rate }) => rate));
  const longestCall = Math.min(chunkBits, (slowest * diskRound) / SECOND / 20);
  return links.reduce((time, { rate, delay, frameLoss, retransmit }) => {
    const tries = frameLoss > 0 ? Math.log(1e-6 / Math.ceil(longestCall / FRAME_BITS)) / Math.log(frameLoss) : 0;
    return time + 2 * delay + (longestCall * SECOND) / rate + Math.ceil(tries) * retransmit;
  }, 0);
}
