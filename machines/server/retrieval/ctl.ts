import type { Film } from "../../media/film.ts";
import { longestDiskWait, type Retrieval, type Rounds, streamRound } from "./retrieval.ts";

/** Constant time length: each read fetches the whole blocks of one stream round. */
export function ctl(film: Film, rounds: Rounds): Retrieval {
  const { blocks, period } = streamRound(film, rounds);
  const lead = longestDiskWait(rounds);
  return {
    period,
    lead,
    fifoBlocks: blocks + Math.ceil(lead / film.blockDuration),
    sizeOf: (reads) => ({ blocks: reads * blocks, share: 1 }),
    reach(startBlock, reads) {
      const block = startBlock + reads * blocks;
      return { block, bit: film.bitsBefore(block) };
    },
  };
}
