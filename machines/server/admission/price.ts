import { remembered } from "../../containers/remembered.ts";
import { peakOfRun, scaled, sizeOfRun, type Term } from "../../media/distribution.ts";
import type { Film } from "../../media/film.ts";
import type { FileUse } from "../../protocol/operating-system.ts";
import type { DiskBudget } from "../../storage/budget.ts";
import type { Nanos } from "../../units.ts";
import type { ServerSettings } from "../parameters.ts";
import { ctl } from "../retrieval/ctl.ts";
import { copyWindow, longestDiskWait, streamRound } from "../retrieval/retrieval.ts";

/** The most that one stream can ask of one disk round, and the memory that it needs. */
export interface Price {
  readonly requests: number;
  /** In bits read; written bits count for more. */
  readonly demand: Term;
  readonly neededBits: number;
  /** What it gets: a client's FIFO may have a set size. */
  readonly memoryBits: number;
}

interface Pattern {
  readonly period: Nanos;
  readonly fifoBlocks: number;
  sizeOf(requests: number): { readonly blocks: number; readonly share: number };
}

function patternOf(film: Film, use: FileUse, server: ServerSettings): Pattern {
  if (use === "play") return ctl(film, server);
  const { blocks, period } = streamRound(film, server, use === "record" ? 1 : server.copySpeed);
  // A recorded block may just miss its round, and another arrive just as the oldest is written.
  const recording = blocks + Math.ceil(longestDiskWait(server) / film.blockDuration) + 2;
  return {
    period,
    fifoBlocks: use === "record" ? recording : blocks * copyWindow(period, server),
    sizeOf: (requests) => ({ blocks: requests * blocks, share: 1 }),
  };
}

/** Prices each use of each film once. */
export function priceList(server: ServerSettings, disk: DiskBudget): (film: Film, use: FileUse) => Price {
  const prices = new WeakMap<Film, Map<FileUse, Price>>();

  function priceOf(film: Film, use: FileUse): Price {
    const pattern = patternOf(film, use, server);
    const requests = Math.ceil(server.diskRound / pattern.period);
    const { blocks, share } = pattern.sizeOf(requests);
    // Only a play can go round; anything else ends with the film.
    const atMost = (count: number) => (use === "play" ? count : Math.min(count, film.blocks));
    const { distribution, count } = sizeOfRun(film, atMost(blocks));
    const neededBits = peakOfRun(film, atMost(pattern.fifoBlocks));
    const writes = use === "record" || use === "copyToDisk";
    return {
      requests,
      demand: { distribution: scaled(distribution, share * (writes ? disk.writeFactor : 1)), count },
      neededBits,
      memoryBits: use === "play" || use === "record" ? (server.fifoSize ?? neededBits) : neededBits,
    };
  }

  return (film, use) => {
    const byUse = remembered(prices, film, () => new Map<FileUse, Price>());
    return remembered(byUse, use, () => priceOf(film, use));
  };
}
