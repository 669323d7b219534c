import type { DiskBudget, RequestPattern } from "../../capacity/disk-budget.ts";
import { typicalOf } from "../../capacity/linear-budget.ts";
import { remembered } from "../../core/containers/remembered.ts";
import type { Random } from "../../core/random.ts";
import { fixedRandom, shuffled } from "../../core/random.ts";
import { sumOf } from "../../core/sum.ts";
import { SECOND } from "../../core/units.ts";
import type { Term } from "../../media/distribution.ts";
import { distributionOf } from "../../media/distribution.ts";
import type { Film } from "../../media/film.ts";
import type { RebuildPace } from "../volume/rebuild.ts";
import { latencyOf } from "./link-cost.ts";
import { type Costs, hitsFor, sampleCosts } from "./sample-costs.ts";
import type { Setting } from "./setting.ts";
import { storageQueues } from "./storage-queues.ts";

/** For what the costs leave out, such as the order in which requests come. */
const MARGIN = 0.02;
/** A histogram is made of at least so many requests, and of at most so many rounds on a drive. */
const LEAST_REQUESTS = 3000;
const MOST_SUMS = 50_000;

/** Streams that are alike in all of this cost the same, whatever their films are called. */
function kindOf(setting: Setting, pattern: RequestPattern): string {
  const { film, blocks, reads, period, write } = pattern;
  const sizes = film.histogram ?? [film.blocks, film.bits, film.peakBlockBits, film.bitsBefore(film.blocks >> 1)];
  return JSON.stringify([
    sizes,
    film.blockDuration,
    film.filesPerBlock,
    blocks,
    reads,
    period,
    write,
    hitsFor(setting, pattern),
  ]);
}

/** The budget of real drives, perhaps during a rebuild. */
export function stackBudget(setting: Setting, rebuild?: RebuildPace): DiskBudget {
  const {
    drive: { figures },
    raid,
    lost,
    diskRound,
    way,
  } = setting;
  const bitRate = figures.bitRateAt(0.5, false) * raid.dataDisks;
  const asBits = (time: number) => (time * bitRate) / SECOND;
  const available =
    diskRound * (1 - MARGIN) - figures.seekTime(0, 1) - latencyOf(way, diskRound) - (rebuild?.reservedTime ?? 0);
  const known = new WeakMap<RequestPattern, Costs>();
  const byKind = new Map<string, Costs>();
  const costsOf = (pattern: RequestPattern) =>
    remembered(known, pattern, () => remembered(byKind, kindOf(setting, pattern), () => sampleCosts(setting, pattern)));

  const demands = new WeakMap<Costs, Map<number, Term>>();

  /** For each drive, by the block at which a request starts, through whole laps of the film. */
  function costsAlong(pattern: RequestPattern, film: Film, random: Random): Float64Array[] {
    const { curve } = costsOf(pattern);
    const length = film.blocks * Math.ceil(LEAST_REQUESTS / film.blocks);
    const sizes = Float64Array.from({ length }, (_, block) => film.bitsOf(block, pattern.blocks) / pattern.reads);
    const chances = Float64Array.from(shuffled([...sizes.keys()], random), (rank) => (rank + 0.5) / length);
    return curve.costsOf(sizes, chances).map((times) => times.map(asBits));
  }

  return {
    bitsPerRound: () => asBits(available),
    bitRate,
    drives: raid.busiest(lost).length,
    queues: storageQueues(setting, (pattern) => costsOf(pattern).work, rebuild),
    busiestPart: (pattern) => costsOf(pattern).part,
    requestCosts: (pattern, random) => costsAlong(pattern, typicalOf(pattern.film, random), random),
    demandOf(pattern, requests) {
      const known = remembered(demands, costsOf(pattern), () => new Map<number, Term>());
      return remembered(known, requests, () => {
        const random = fixedRandom("demand");
        const byDrive = costsAlong(pattern, typicalOf(pattern.film, random, LEAST_REQUESTS * 4), random);
        const sums = new Float64Array(
          Math.min(
            MOST_SUMS,
            sumOf(byDrive, ({ length }) => length),
          ),
        );
        const blocks = byDrive[0]?.length ?? 0;
        for (let index = 0; index < sums.length; index++) {
          const own = byDrive[index % byDrive.length] as Float64Array;
          const first = Math.floor((index * blocks) / sums.length);
          for (let request = 0; request < requests; request++)
            (sums[index] as number) += own[(first + request * pattern.blocks) % blocks] as number;
        }
        return { distribution: distributionOf(sums, asBits(costsOf(pattern).worst * requests)), count: 1 };
      });
    },
  };
}
