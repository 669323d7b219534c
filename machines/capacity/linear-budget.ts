import type { Random } from "../core/random.ts";
import { toSeconds } from "../core/units.ts";
import { scaled, sizeOfRun } from "../media/distribution.ts";
import { Film } from "../media/film.ts";
import type { DiskBudget, RequestPattern } from "./disk-budget.ts";
import type { ServiceQueue } from "./service-queue.ts";

const DRAWN_BLOCKS = 100_000;

/** A long draw for a film that has only a histogram: one short draw would be judged in place of the histogram. */
export function typicalOf(film: Film, random: Random, blocks = DRAWN_BLOCKS): Film {
  const { name, histogram, blockDuration, filesPerBlock } = film;
  if (!histogram) return film;
  const framesPerBlock = filesPerBlock || 1;
  const timing = {
    framesPerBlock,
    frameRate: framesPerBlock / toSeconds(blockDuration),
    isSequence: filesPerBlock > 0,
  };
  return Film.of({ name, ...timing, sizes: { kind: "drawn", blocks, histogram } }, random);
}

/** The budget of something on which a request costs its bits, or `writeFactor` times as much to write them. */
export function linearBudget(
  bitsPerRound: DiskBudget["bitsPerRound"],
  bitRate: number,
  writeFactor: number,
  queues: readonly ServiceQueue[] = [],
): DiskBudget {
  const weightOf = ({ write, reads }: RequestPattern) => (write ? writeFactor : 1) / reads;
  return {
    bitsPerRound,
    bitRate,
    drives: 1,
    queues,
    demandOf(pattern, requests) {
      const { film, blocks, reads, loops } = pattern;
      const { distribution, count } = sizeOfRun(film, Math.min(requests * blocks, loops ? Infinity : film.blocks));
      return { distribution: scaled(distribution, weightOf(pattern) * Math.min(requests, reads)), count };
    },
    requestCosts(pattern, random) {
      const film = typicalOf(pattern.film, random);
      return [
        Float64Array.from(
          { length: film.blocks },
          (_, first) => film.bitsOf(first, pattern.blocks) * weightOf(pattern),
        ),
      ];
    },
  };
}
