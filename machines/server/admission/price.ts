import { remembered } from "../../containers/remembered.ts";
import { peakOfRun, type Term } from "../../media/distribution.ts";
import type { Film } from "../../media/film.ts";
import type { FileUse } from "../../protocol/operating-system.ts";
import type { Cadence, DiskBudget } from "../../storage/budget.ts";
import type { ServerSettings } from "../parameters.ts";
import type { ReadWindow } from "../retrieval/policies.ts";
import { retrievalOf } from "../retrieval/retrieval.ts";
import { copyWindow, longestDiskWait, transferRound } from "../retrieval/rounds.ts";

/** The most that one stream can ask of one disk round, and the memory that it needs. */
export interface Price {
  readonly cadence: Cadence;
  readonly requests: number;
  /** In the bits of the disk's budget. */
  readonly demand: Term;
  readonly neededBits: number;
  /** What it gets: a client's FIFO may have a set size. */
  readonly memoryBits: number;
}

export type PriceList = (film: Film, use: FileUse) => Price;

function patternOf(
  film: Film,
  use: FileUse,
  server: ServerSettings,
): ReadWindow & { period: number; fifoBits: number } {
  if (use === "play") return retrievalOf(film, server);
  const { blocks, period } = transferRound(film, server, use === "record" ? 1 : server.copySpeed);
  // A recorded block may just miss its round, and another arrive just as the oldest is written.
  const recording = blocks + Math.ceil(longestDiskWait(server) / film.blockDuration) + 2;
  const fifoBlocks = use === "record" ? recording : blocks * copyWindow(period, server);
  return { blocks, reads: 1, period, fifoBits: peakOfRun(film, Math.min(fifoBlocks, film.blocks)) };
}

function priceOf(film: Film, use: FileUse, server: ServerSettings, disk: DiskBudget): Price {
  const { blocks, reads, period, fifoBits } = patternOf(film, use, server);
  const cadence = {
    film,
    blocks,
    reads,
    period,
    write: use === "record" || use === "copyToDisk",
    loops: use === "play",
  };
  const requests = Math.ceil(server.diskRound / period);
  return {
    cadence,
    requests,
    demand: disk.demandOf(cadence, requests),
    neededBits: fifoBits,
    memoryBits: use === "play" || use === "record" ? (server.fifoSize ?? fifoBits) : fifoBits,
  };
}

/** Prices each use of each film once. Footage that is recorded under many names is one film here. */
export function priceList(server: ServerSettings, disk: DiskBudget): PriceList {
  const prices = new WeakMap<Film, Map<FileUse, Price>>();
  return ({ original: film }, use) => {
    const byUse = remembered(prices, film, () => new Map<FileUse, Price>());
    return remembered(byUse, use, () => priceOf(film, use, server, disk));
  };
}
