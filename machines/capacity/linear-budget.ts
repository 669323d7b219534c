import type { Random } from "../core/random.ts";
import { type Nanos, toSeconds } from "../core/units.ts";
import { scaled, sizeOfRun } from "../media/distribution.ts";
import { Film } from "../media/film.ts";
import type { DiskSettings } from "../storage/drive/parameters.ts";
import { simpleSpecOf } from "../storage/drive/simple.ts";
import type { Cadence, DiskBudget } from "./disk-budget.ts";

const DRAWN_BLOCKS = 100_000;

/** A long draw for a film that has only a histogram: one short draw would be judged in place of the histogram. */
export function typicalOf(film: Film, random: Random, blocks = DRAWN_BLOCKS): Film {
  const { name, histogram, blockDuration } = film;
  if (!histogram) return film;
  return Film.of(
    { name, frameRate: 1, framesPerBlock: toSeconds(blockDuration), sizes: { kind: "drawn", blocks, histogram } },
    random,
  );
}

/** The budget of something on which a request costs its bits, or `writeFactor` times as much to write them. */
export function linearBudget(
  bitsPerRound: DiskBudget["bitsPerRound"],
  bitRate: number,
  writeFactor: number,
): DiskBudget {
  const weightOf = ({ write, reads }: Cadence) => (write ? writeFactor : 1) / reads;
  return {
    bitsPerRound,
    bitRate,
    drives: 1,
    demandOf(cadence, requests) {
      const { film, blocks, reads, loops } = cadence;
      const { distribution, count } = sizeOfRun(film, Math.min(requests * blocks, loops ? Infinity : film.blocks));
      return { distribution: scaled(distribution, weightOf(cadence) * Math.min(requests, reads)), count };
    },
    requestCosts(cadence, random) {
      const film = typicalOf(cadence.film, random);
      return [
        Float64Array.from(
          { length: film.blocks },
          (_, first) => film.bitsOf(first, cadence.blocks) * weightOf(cadence),
        ),
      ];
    },
  };
}

export function simpleDiskBudget(disk: DiskSettings, diskRound: Nanos): DiskBudget {
  const { seek, rotation, rate, writeFactor } = simpleSpecOf(disk);
  return linearBudget((requests) => toSeconds(diskRound - seek - requests * rotation) * rate, rate, writeFactor);
}
