import type { RequestPattern } from "../../capacity/disk-budget.ts";
import { typicalOf } from "../../capacity/linear-budget.ts";
import type { StoragePart } from "../../capacity/service-queue.ts";
import type { Random } from "../../core/random.ts";
import { fixedRandom, shuffled } from "../../core/random.ts";
import type { Nanos } from "../../core/units.ts";
import type { Film } from "../../media/film.ts";
import { CostCurve } from "./cost-curve.ts";
import { gatheredCost } from "./gathered-cost.ts";
import type { Hits } from "./hits.ts";
import type { Wanted } from "./sample-requests.ts";
import { LEAST_SAMPLES, Sampler } from "./sampler.ts";
import type { Setting } from "./setting.ts";
import type { SteadyWork } from "./steady-work.ts";
import { steadyWorkOf } from "./steady-work.ts";

export interface Costs {
  readonly part: StoragePart;
  readonly curve: CostCurve;
  readonly work: SteadyWork;
  /** The most that a request could cost. */
  readonly worst: Nanos;
}

/** Enough rounds for both directions of the head's sweep, and many orders within a round, to occur. */
const SAMPLED_ROUNDS = 30;
const DRAWN_BLOCKS = 4000;
const NO_HITS: Hits = { local: 0, request: 0, call: 0, run: 0, access: 0 };

export const hitsFor = (setting: Setting, { film, write }: RequestPattern): Hits =>
  write ? NO_HITS : setting.hitsOf(film);

/** Estimates the storage's time for a stream's requests, from samples all over its film. */
export function sampleCosts(setting: Setting, pattern: RequestPattern): Costs {
  const random = fixedRandom("costs");
  const { blocks, reads, write } = pattern;
  const film = typicalOf(pattern.film, random, DRAWN_BLOCKS);
  const lengthAt = (block: number) => Math.ceil(film.bitsOf(block, blocks) / reads);
  const wantedAt = (block: number): Wanted => ({
    offset: film.bitsBefore(block) + Math.floor(random() * reads) * lengthAt(block),
    length: lengthAt(block),
    opens: (film.filesPerBlock * blocks) / reads,
  });
  const kind = {
    write,
    lapBits: film.bits,
    hits: hitsFor(setting, pattern),
    places: setting.placesOf(pattern),
    heaviest: wantedAt(heaviestBlockOf(film, blocks)),
    any: () => wantedAt(Math.floor(random() * film.blocks)),
  };

  const gathered = gatheredCost(setting, { ...pattern, film }, kind, random);
  if (gathered) {
    const { part, perBit, work } = gathered;
    const worst = kind.heaviest.length * perBit;
    return { part, work, curve: new CostCurve([kind.heaviest.length], [Float64Array.of(worst)]), worst };
  }

  const sampler = new Sampler(setting, kind, random);
  const count = Math.min(sampler.mostSamples, Math.max(LEAST_SAMPLES, SAMPLED_ROUNDS * sampler.perRound));
  // They are served in random order, as streams at independent places would ask.
  const wanted = shuffled(sampleBlocks(film, count, random), random).map(wantedAt);
  const timed = sampler.timesOf(wanted);
  const sizes = wanted.map(({ length }) => length);
  const [{ part }, curve] = [timed, new CostCurve(sizes, timed.times)];
  const worst = Math.max(curve.meanAt(kind.heaviest.length), part === "disk" ? sampler.worst : 0);
  return { part, curve, worst, work: steadyWorkOf(setting, kind, sizes, timed) };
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
