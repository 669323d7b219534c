import type { Cadence } from "../../capacity/disk-budget.ts";
import { typicalOf } from "../../capacity/linear-budget.ts";
import { fixedRandom, type Random, shuffled } from "../../core/random.ts";
import { type Nanos, SECOND } from "../../core/units.ts";
import type { Film } from "../../media/film.ts";
import type { DriveFigures } from "../drive/figures.ts";
import type { FileTable } from "../files/file-table.ts";
import { wrapped } from "../front.ts";
import { cut, type Run } from "../split-join.ts";
import type { DriveRun, Raid } from "../volume/raid.ts";
import { rehearse, type Stage } from "./drive-times.ts";
import { linkTimeOf, type Way } from "./link-cost.ts";

export interface Setting extends Stage, Way {
  readonly table: FileTable;
  readonly raid: Raid;
  readonly lost: ReadonlySet<number>;
  readonly figures: DriveFigures;
  /** The files over which streams are spread. Equal shares of them mean the most seeking and the fewest hits. */
  readonly files: readonly Run[];
  /** Where on its drives a film lies, from 0 to 1, if it is on disk. */
  readonly placeOf: (film: Film) => number | undefined;
}

export interface Costs {
  /** For each of the busiest drives, by the block at which the request starts. */
  readonly times: Float64Array[];
  /** The dearest that a request could be, with a full turn of the platter at every access. */
  readonly worst: Nanos;
  readonly isLinkBound: boolean;
}

const ROUNDS_REHEARSED = 30;
const [LEAST_SAMPLES, MOST_SAMPLES] = [100, 4000];
const MOST_ACCESSES = 20_000;
/** A rehearsed round is this full. Fuller ones are cheaper for each request, so this errs on the safe side. */
const FULLNESS = 0.85;

/** What requests from all over a film take of each drive, among as many others like them as would share a round. */
export function sampleCosts(setting: Setting, cadence: Cadence): Costs {
  const { figures, diskRound, raid, lost } = setting;
  const random = fixedRandom(`costs of ${cadence.film.name}`);
  const film = typicalOf(cadence.film, random, MOST_SAMPLES);
  const drives = raid.busiest(lost);
  const requestAt = requestMaker(setting, { ...cadence, film }, random);
  const heaviest = requestAt(heaviestBlockOf(film, cadence.blocks));

  // Samples lie in all files, but the film's own tracks set its rate. One not yet on disk may get the slowest.
  const place = (!cadence.write && setting.placeOf(cadence.film)) || 1;
  const transferAt = (position: number, { length, write }: DriveRun) =>
    (length * SECOND) / figures.bitRateAt(position, write);
  const slowness = (run: DriveRun) => transferAt(place, run) - transferAt(run.offset / figures.capacityBits, run);
  const onDrive = (drive: number, { stages }: Request) =>
    stages.map((runs) => runs.filter((run) => run.drive === drive));

  function driveTimes(drive: number, requests: readonly Request[], perRound: number): Float64Array {
    const own = requests.map((request) => onDrive(drive, request));
    const corrected = (time: Nanos, index: number) =>
      (own[index] ?? []).flat().reduce((sum, run) => sum + slowness(run), time);
    return rehearse(setting, own, perRound, random).map((time, index) => Math.max(0, corrected(time, index)));
  }

  // Drives may sweep in opposite directions, so the link can count on data only from half-way through their work.
  const withLink = (time: Nanos, { length }: Request) => Math.max(time, time / 2 + linkTimeOf(setting, length));
  const affordable = Math.max(
    LEAST_SAMPLES,
    Math.min(MOST_SAMPLES, Math.floor(MOST_ACCESSES / (heaviest.stages.flat().length + 1))),
  );

  // How many share a round depends on their cost, and their cost on how many they are.
  let perRound = 4;
  for (let pass = 0, settled = false; pass < 5 && !settled; pass++) {
    const pilot = Array.from({ length: Math.min(affordable, Math.max(32, 4 * perRound)) }, () =>
      requestAt(Math.floor(random() * film.blocks)),
    );
    const times = drives.flatMap((drive) => [
      ...driveTimes(drive, pilot, perRound).map((time, index) => withLink(time, pilot[index] as Request)),
    ]);
    const mean = times.reduce((sum, time) => sum + time, 0) / times.length;
    const fitting = Math.max(1, Math.min(Math.floor((FULLNESS * diskRound) / mean), Math.floor(affordable / 2)));
    settled = fitting < 1.2 * perRound;
    perRound = fitting;
  }

  const blocks = sampleBlocks(film, Math.min(affordable, Math.max(LEAST_SAMPLES, ROUNDS_REHEARSED * perRound)), random);
  const samples = shuffled(
    blocks.map((block, index) => ({ block, index })),
    random,
  );
  const requests = samples.map(({ block }) => requestAt(block));
  let [driveTime, linkTime, dearest] = [0, 0, 0];
  const times = drives.map((drive) => {
    const byBlock = new Float64Array(samples.length);
    for (const [order, time] of driveTimes(drive, requests, perRound).entries()) {
      const request = requests[order] as Request;
      byBlock[samples[order]?.index as number] = withLink(time, request);
      driveTime += time;
      linkTime += linkTimeOf(setting, request.length);
      dearest = Math.max(dearest, withLink(time, request));
    }
    return byBlock;
  });
  const atWorst = (run: DriveRun) =>
    figures.overhead(run.write) + figures.seekTime(0, 1 / perRound) + figures.revolution + transferAt(place, run);
  const worstOn = (drive: number) =>
    withLink(
      onDrive(drive, heaviest)
        .flat()
        .reduce((sum, run) => sum + atWorst(run), 0),
      heaviest,
    );
  return { times, worst: Math.max(dearest, ...drives.map(worstOn)), isLinkBound: linkTime > driveTime / 2 };
}

interface Request {
  readonly length: number;
  readonly stages: DriveRun[][];
}

/** Follows a request down through the same mappings that the simulated layers use. The files take turns. */
function requestMaker(
  { table, raid, lost, files, chunkBits }: Setting,
  { film, blocks, reads, write }: Cadence,
  random: Random,
) {
  const inTurn = shuffled(files, random);
  let [made, turn] = [0, 0];
  return (block: number): Request => {
    const file = inTurn[made++ % inTurn.length] as Run;
    const length = Math.ceil(film.bitsOf(block, blocks) / reads);
    const lap = Math.floor(random() * Math.ceil(file.length / (film.bits || 1)));
    const offset = (lap * film.bits + film.bitsBefore(block) + Math.floor(random() * reads) * length) % file.length;
    const stages: DriveRun[][] = [];
    const runs = wrapped({ offset, length }, file.length)
      .flatMap((part) => cut(part, chunkBits))
      .flatMap((chunk) => table.requestsFor([file], chunk));
    for (const run of runs) {
      const plan = raid.plan({ ...run, write }, lost, turn++ + Math.floor(random() * 60)) ?? [];
      for (const [step, accesses] of plan.entries()) {
        stages[step] ??= [];
        stages[step].push(...accesses);
      }
    }
    return { length, stages };
  };
}

function heaviestBlockOf(film: Film, blocks: number): number {
  let heaviest = 0;
  for (let block = 1; block < film.blocks; block++)
    if (film.bitsOf(block, blocks) > film.bitsOf(heaviest, blocks)) heaviest = block;
  return heaviest;
}

/** Whole laps of a short film, or blocks from evenly along a long one. */
function sampleBlocks({ blocks }: Film, wanted: number, random: Random): number[] {
  const laps = Math.floor(wanted / blocks);
  return laps > 0
    ? Array.from({ length: laps * blocks }, (_, index) => index % blocks)
    : Array.from({ length: wanted }, (_, index) => Math.floor(((index + random()) * blocks) / wanted));
}
