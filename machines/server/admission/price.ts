import { remembered } from "../../containers/remembered.ts";
import { peakOfRun, scaled, sizeOfRun, type Term } from "../../media/distribution.ts";
import type { Film } from "../../media/film.ts";
import type { FileUse } from "../../protocol/operating-system.ts";
import type { DiskBudget } from "../../storage/budget.ts";
import type { ServerSettings } from "../parameters.ts";
import type { ReadWindow } from "../retrieval/policies.ts";
import { retrievalOf } from "../retrieval/retrieval.ts";
import { copyWindow, longestDiskWait, transferRound } from "../retrieval/rounds.ts";

/** How a stream goes to the disk: one request every `period` nanoseconds, whose bits count `weight` times. */
export interface Cadence extends ReadWindow {
  readonly film: Film;
  readonly period: number;
  readonly weight: number;
}

/** The most that one stream can ask of one disk round, and the memory that it needs. */
export interface Price {
  readonly cadence: Cadence;
  readonly requests: number;
  /** In bits read; written bits count for more. */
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
  const weight = use === "record" || use === "copyToDisk" ? disk.writeFactor : 1;
  const requests = Math.ceil(server.diskRound / period);
  // Only a play can go round; anything else ends with the film.
  const { distribution, count } = sizeOfRun(film, Math.min(requests * blocks, use === "play" ? Infinity : film.blocks));
  return {
    cadence: { film, blocks, reads, period, weight },
    requests,
    demand: { distribution: scaled(distribution, (weight * Math.min(requests, reads)) / reads), count },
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
