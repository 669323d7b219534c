import type { Mode } from "../../machines/protocol/message.ts";
import type { Outcome } from "../../machines/protocol/observation.ts";
import type { Percentiles } from "../support/statistics.ts";
import type { ComponentResult } from "./component-log.ts";
import type { ModuleResult, PathResult } from "./module-log.ts";

/** From a client's first MS_PLAY or MS_REC of a film to its MS_END. */
export interface ServiceResult {
  streamId: number;
  film: string;
  mode: Mode;
  outcome: Outcome;
  reason: string | null;
  orderedSeconds: number;
  endedSeconds: number | null;
  /** From the order to the first picture, or to the go-ahead for a recording; null if that never came. */
  startupSeconds: number | null;
  /** Where in the film the picture began. */
  firstBlock: number | null;
  blocks: number;
  bits: number;
  lateBlocks: number;
  stallSeconds: number;
  /** Time spent waiting for tape, at the start or later. It is never counted as a stall. */
  stagingSeconds: number;
  /** Recorded blocks that found the server's FIFO full, which are among `blocks`; or played ones that never arrived. */
  lostBlocks: number;
  lostBits: number;
  /** Blocks that arrived to find the playout buffer full. */
  overflows: number;
  /** BUFFUL and RESTART. */
  feedbackMessages: number;
  peakBufferBits: number;
}

export interface ClientResult {
  id: number;
  services: ServiceResult[];
  /** Orders that the protocol forbade. */
  errors: { seconds: number; order: string; reason: string }[];
}

export interface Traffic {
  readBits: number;
  writtenBits: number;
}

/** Counts of rounds and blocks, shares and percentiles leave out the warm-up period. Other totals cover the whole run. */
export interface ServerResult {
  /** Clients' services. Tape copies are counted under `copies`. */
  admitted: number;
  rejected: number;
  errors: number;
  /** The share of requests for a service that were refused; null if there were none. */
  blockingProbability: number | null;
  /** Of the plays that were served. */
  startupSeconds: Percentiles | null;
  playedBlocks: number;
  lateBlocks: number;
  /** Late because GCTL had not read them in time. */
  starvedBlocks: number;
  stallSeconds: number;
  /** The time average of the number of reservations. */
  meanStreams: number;
  /** The most reservations at once, copies included. */
  peakStreams: number;
  rounds: number;
  overloadedRounds: number;
  overloadProbability: number;
  /** The share of the time that the disk was busy. */
  utilisation: number;
  openStreams: number;
  reservedStreams: number;
  peakMemoryBits: number;
  /** Read ahead into a FIFO, and dropped when the viewer wound or left. */
  discardedBits: number;
  /** Handed to a volume that had lost too many drives to store them. */
  unwrittenBits: number;
  /** Services that ended with an error after they had been admitted. */
  aborted: number;
  disk: Traffic;
  tape: Traffic;
  copies: { started: number; finished: number; rejected: number; failed: number };
  evictions: number;
}

export interface AppResult {
  seconds: number;
  bits: number;
  bitRate: number;
  failed: boolean;
}

export interface RunResult {
  format: 1;
  version: string;
  seed: number;
  /** The run was interrupted, and the figures are those up to `simulatedSeconds`. */
  partial: boolean;
  simulatedSeconds: number;
  messages: number;
  fingerprint: string;
  server: ServerResult;
  clients: ClientResult[];
  /** By address: drives, links and whatever else serves a queue. */
  components: Record<string, ComponentResult>;
  /** The busiest of them. */
  bottleneck: string | null;
  /** Each change in the health of a volume. */
  events: { seconds: number; component: string; event: string }[];
  apps: Record<string, AppResult>;
  modules: Record<string, ModuleResult>;
  paths: PathResult[];
  warnings: string[];
  /** Every parameter, defaults included. */
  configuration: Readonly<Record<string, string>>;
}
