import { namesIn } from "../../core/parameter.ts";
import type { Random } from "../../core/random.ts";
import { shuffled } from "../../core/random.ts";
import { spansOf } from "../files/nfs-client.ts";
import { wrapped } from "../front.ts";
import type { Run } from "../split-join.ts";
import type { DriveRun } from "../volume/raid.ts";
import type { Hits } from "./hits.ts";
import type { Setting } from "./setting.ts";

/** Mirrors take reads in turn. A random turn from this many is fair to any set of up to six. */
const MIRROR_TURNS = 60;

/** What the volume gets at once, as accesses to the drives in the stages of a read-modify-write. */
export interface SampleCall {
  readonly linkBits: number;
  readonly stages: DriveRun[][];
}

export interface SampleRequest {
  readonly write: boolean;
  readonly opens: number;
  readonly calls: readonly SampleCall[];
}

/** A part of a film, in bits from its start. */
export interface Wanted extends Run {
  readonly opens: number;
}

/** Each layer steps by the root of another prime, so that their hits do not fall together. */
const STEPS = { local: 2, request: 3, call: 5, run: 7, access: 11 };

/** Tells of each read in turn whether it misses. The first does, and the others are spread far more evenly than by chance. */
function missesAt(hits: Hits, layer: keyof Hits): () => boolean {
  let count = 0;
  return () => (count++ * Math.sqrt(STEPS[layer])) % 1 < 1 - hits[layer];
}

/** Follows requests down through the same mappings that the simulated layers use. The files take turns. */
export function mapRequests(
  { table, raid, lost, files, way }: Setting,
  { wanted, lapBits, write, hits }: { wanted: readonly Wanted[]; lapBits: number; write: boolean; hits: Hits },
  random: Random,
): SampleRequest[] {
  const inTurn = shuffled(files && !write ? files : [{ offset: 0, length: table.space.bits }], random);
  const misses = Object.fromEntries(namesIn(STEPS).map((layer) => [layer, missesAt(hits, layer)])) as Record<
    keyof Hits,
    () => boolean
  >;

  function stagesOf(file: Run, call: Run): DriveRun[][] {
    const stages: DriveRun[][] = [];
    for (const run of table.requestsFor([file], call).filter(misses.run)) {
      const plan = raid.plan({ ...run, write }, { lost, turn: turn++ }) ?? [];
      for (const [step, accesses] of plan.entries()) {
        stages[step] ??= [];
        stages[step].push(...accesses.filter(misses.access));
      }
    }
    return stages;
  }

  let turn = Math.floor(random() * MIRROR_TURNS);
  return wanted.map(({ offset, length, opens }, index) => {
    if (!misses.local()) return { write, opens, calls: [] };
    const file = inTurn[index % inTurn.length] as Run;
    const lap = Math.floor(random() * Math.floor(file.length / (lapBits || 1)));
    const parts = wrapped({ offset: (lap * lapBits + offset) % file.length, length }, file.length);
    const reachesDrives = misses.request();
    const calls = (write || way.links.length === 0 ? parts : parts.flatMap((part) => spansOf(part, way))).map(
      (call) => ({
        linkBits: call.length,
        stages: reachesDrives && misses.call() ? stagesOf(file, call) : [],
      }),
    );
    return { write, opens, calls };
  });
}

export function accessesOf({ calls }: SampleRequest): DriveRun[] {
  const accesses: DriveRun[] = [];
  for (const { stages } of calls) for (const runs of stages) for (const run of runs) accesses.push(run);
  return accesses;
}
