import type { RequestPattern } from "../../capacity/disk-budget.ts";
import { typicalOf } from "../../capacity/linear-budget.ts";
import type { Random } from "../../core/random.ts";
import { fixedRandom, shuffled } from "../../core/random.ts";
import { sumOf } from "../../core/sum.ts";
import type { Nanos } from "../../core/units.ts";
import { SECOND } from "../../core/units.ts";
import type { Film } from "../../media/film.ts";
import type { DriveFigures } from "../drive/drive.ts";
import type { DriveRun } from "../volume/raid.ts";
import { simulateDriveTimes } from "./drive-times.ts";
import type { Way } from "./link-cost.ts";
import { linkTimeOf } from "./link-cost.ts";
import type { SampleRequest, Setting } from "./sample-requests.ts";
import { requestMaker } from "./sample-requests.ts";

export interface Costs {
  /** For each of the busiest drives, by the block at which the request starts. */
  readonly times: Float64Array[];
  /** The most that a request could cost, with a full turn of the platter at every access. */
  readonly worst: Nanos;
  readonly isLinkBound: boolean;
}

/** Enough rounds for both directions of the head's sweep, and many orders within a round, to occur. */
const SAMPLED_ROUNDS = 30;
/** The mean of this many samples is within about a tenth of their deviation. */
const LEAST_SAMPLES = 100;
/** These two bound the work for one film, so that `plan` answers in about a second. */
const MOST_SAMPLES = 4000;
const MOST_ACCESSES = 20_000;
/** A sampled round is this full. Fuller ones cost less for each request, so this errs on the safe side. */
const FULLNESS = 0.85;
/** Too few for any drive that can stream at all, so that the search for the true number goes upwards. */
const FIRST_GUESS_PER_ROUND = 4;
/** A pilot needs only a rough mean: a few rounds, and enough requests to even out the rotational latency. */
const PILOT = { rounds: 4, leastRequests: 32 };
/** Seek time changes little with a fifth more requests, so the search ends there, as a rule at its second or third pass. */
const SETTLED_GROWTH = 1.2;
const MOST_PASSES = 5;
/** Drives may sweep in opposite directions, so the link can count on data only from half-way through their work. */
const SHARE_BEFORE_LINK = 0.5;

/** What the steps below share. */
interface Sampling {
  readonly setting: Setting;
  readonly film: Film;
  readonly random: Random;
  readonly drives: readonly number[];
  /** The position whose transfer rate applies, from 0 to 1. */
  readonly place: number;
  readonly requestAt: (block: number) => SampleRequest;
}

/**
 * Estimates the disk time of a stream's requests by simulating samples from all over its film, among as many others
 * like them as would share a round.
 */
export function sampleCosts(setting: Setting, pattern: RequestPattern): Costs {
  const sampling = samplingOf(setting, pattern);
  const heaviest = sampling.requestAt(heaviestBlockOf(sampling.film, pattern.blocks));
  const mostSamples = affordableSamples(heaviest);
  const perRound = requestsPerRound(sampling, mostSamples);
  const wanted = Math.min(mostSamples, Math.max(LEAST_SAMPLES, SAMPLED_ROUNDS * perRound));
  const { times, isLinkBound } = timesByBlock(sampling, wanted, perRound);
  const longestSampled = Math.max(...times.map((byBlock) => Math.max(...byBlock)));
  return { times, isLinkBound, worst: Math.max(longestSampled, worstCase(sampling, heaviest, perRound)) };
}

function samplingOf(setting: Setting, pattern: RequestPattern): Sampling {
  const random = fixedRandom(`costs of ${pattern.film.name}`);
  const film = typicalOf(pattern.film, random, MOST_SAMPLES);
  return {
    setting,
    film,
    random,
    drives: setting.raid.busiest(setting.lost),
    // A film that is not yet on disk may get the slowest tracks.
    place: (!pattern.write && setting.placeOf(pattern.film)) || 1,
    requestAt: requestMaker(setting, { ...pattern, film }, random),
  };
}

function affordableSamples({ stages }: SampleRequest): number {
  const withinAccesses = Math.floor(MOST_ACCESSES / (stages.flat().length + 1));
  return Math.max(LEAST_SAMPLES, Math.min(MOST_SAMPLES, withinAccesses));
}

/** How many requests share a round depends on their cost, and their cost on how many they are. Pilots settle both. */
function requestsPerRound(sampling: Sampling, mostSamples: number): number {
  const { setting, film, random, drives, requestAt } = sampling;
  // The samples must fill two rounds, one for each direction of the sweep.
  const most = Math.floor(mostSamples / 2);
  let perRound = FIRST_GUESS_PER_ROUND;
  for (let pass = 0, isSettled = false; pass < MOST_PASSES && !isSettled; pass++) {
    const length = Math.min(mostSamples, Math.max(PILOT.leastRequests, PILOT.rounds * perRound));
    const pilot = Array.from({ length }, () => requestAt(Math.floor(random() * film.blocks)));
    const times = drives.flatMap((drive) => [
      ...timesOnDrive(sampling, drive, pilot, perRound).map((time, at) =>
        withLink(setting, time, pilot[at] as SampleRequest),
      ),
    ]);
    const mean = sumOf(times, Number) / times.length;
    const fitting = Math.max(1, Math.min(Math.floor((FULLNESS * setting.diskRound) / mean), most));
    isSettled = fitting < SETTLED_GROWTH * perRound;
    perRound = fitting;
  }
  return perRound;
}

/** Serves the samples in random order, as streams at independent places would ask, and lists them in the film's order. */
function timesByBlock(sampling: Sampling, wanted: number, perRound: number): Omit<Costs, "worst"> {
  const { setting, film, random, drives, requestAt } = sampling;
  const blocks = sampleBlocks(film, wanted, random);
  const order = shuffled([...blocks.keys()], random);
  const requests = order.map((index) => requestAt(blocks[index] as number));
  let [driveTime, linkTime] = [0, 0];
  const times = drives.map((drive) => {
    const byBlock = new Float64Array(blocks.length);
    for (const [at, time] of timesOnDrive(sampling, drive, requests, perRound).entries()) {
      const request = requests[at] as SampleRequest;
      byBlock[order[at] as number] = withLink(setting, time, request);
      driveTime += time;
      linkTime += linkTimeOf(setting, request.length);
    }
    return byBlock;
  });
  return { times, isLinkBound: linkTime > (1 - SHARE_BEFORE_LINK) * driveTime };
}

/** The heaviest request, with an even share of the sweep and a full turn of the platter at every access. */
function worstCase({ setting, drives, place }: Sampling, heaviest: SampleRequest, perRound: number): Nanos {
  const { figures } = setting;
  const timeOf = (run: DriveRun) =>
    figures.overhead(run.write) +
    figures.seekTime(0, 1 / perRound) +
    figures.revolution +
    transferTime(figures, place, run);
  return Math.max(
    ...drives.map((drive) => withLink(setting, sumOf(stagesOn(drive, heaviest).flat(), timeOf), heaviest)),
  );
}

/** Samples lie in all files, for the sake of the seeks. Their transfer time is then corrected to the film's own tracks. */
function timesOnDrive(
  { setting, setting: { figures }, place, random }: Sampling,
  drive: number,
  requests: readonly SampleRequest[],
  perRound: number,
): Float64Array {
  const own = requests.map((request) => stagesOn(drive, request));
  const correctionOf = (run: DriveRun) =>
    transferTime(figures, place, run) - transferTime(figures, run.offset / figures.capacityBits, run);
  return simulateDriveTimes(setting, own, perRound, random).map((time, at) =>
    Math.max(0, time + sumOf((own[at] ?? []).flat(), correctionOf)),
  );
}

const stagesOn = (drive: number, { stages }: SampleRequest) =>
  stages.map((runs) => runs.filter((run) => run.drive === drive));

const transferTime = (figures: DriveFigures, position: number, { length, write }: DriveRun) =>
  (length * SECOND) / figures.bitRateAt(position, write);

const withLink = (way: Way, driveTime: Nanos, { length }: SampleRequest) =>
  Math.max(driveTime, SHARE_BEFORE_LINK * driveTime + linkTimeOf(way, length));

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
