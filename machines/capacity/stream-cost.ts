import { remembered } from "../core/containers/remembered.ts";
import { toSeconds } from "../core/units.ts";
import { peakOfRun, scaled, sizeOfRun, type Term } from "../media/distribution.ts";
import type { Film } from "../media/film.ts";
import type { FileUse } from "../protocol/operating-system.ts";
import type { Cadence, DiskBudget } from "./disk-budget.ts";
import type { ServiceQuality, Traffic } from "./network-budget.ts";
import type { ServerSettings } from "./parameters.ts";
import type { ReadWindow } from "./retrieval/policies.ts";
import { retrievalOf } from "./retrieval/retrieval.ts";
import { copyWindow, longestDiskWait, transferRound } from "./retrieval/rounds.ts";

/** The most that one stream can ask of one disk round, and the memory that it needs. */
export interface Price {
  readonly cadence: Cadence;
  readonly requests: number;
  /** In the bits of the disk's budget. */
  readonly demand: Term;
  /** Absent for a copy, which stays off the network. */
  readonly traffic?: Traffic;
  readonly neededBits: number;
  /** What it gets: a client's FIFO may have a set size. */
  readonly memoryBits: number;
}

export type PriceList = (film: Film, use: FileUse, quality?: ServiceQuality) => Price;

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

function rateOf(film: Film): Term {
  const { distribution, count } = sizeOfRun(film, 1);
  return { distribution: scaled(distribution, 1 / toSeconds(film.blockDuration)), count };
}

function priceOf(
  film: Film,
  use: FileUse,
  quality: ServiceQuality | undefined,
  server: ServerSettings,
  disk: DiskBudget,
): Price {
  const { blocks, reads, period, fifoBits } = patternOf(film, use, server);
  const cadence = {
    film,
    blocks,
    reads,
    period,
    write: use === "record" || use === "copyToDisk",
    loops: use === "play",
  };
  const isClients = use === "play" || use === "record";
  const requests = Math.ceil(server.diskRound / period);
  return {
    cadence,
    requests,
    demand: disk.demandOf(cadence, requests),
    traffic: isClients
      ? {
          deadline: quality?.deadline,
          missRate: quality?.missRate,
          rate: rateOf(film),
          isConstant: film.isSteady,
          isInbound: use === "record",
        }
      : undefined,
    neededBits: fifoBits,
    memoryBits: isClients ? (server.fifoSize ?? fifoBits) : fifoBits,
  };
}

/** Prices each use of each film once. Footage that is recorded under many names is one film here. */
export function priceList(server: ServerSettings, disk: DiskBudget): PriceList {
  const prices = new WeakMap<Film, Map<string, Price>>();
  return ({ original: film }, use, quality) => {
    const byUse = remembered(prices, film, () => new Map<string, Price>());
    return remembered(byUse, `${use} ${quality?.deadline} ${quality?.missRate}`, () =>
      priceOf(film, use, quality, server, disk),
    );
  };
}
