import type { modelStatistics } from "../../machines/all-statistics.ts";
import type { Mode } from "../../machines/protocol/message.ts";
import type { Outcome } from "../../machines/protocol/observation.ts";
import type { Totals } from "../../machines/protocol/statistic.ts";
import type { Percentiles } from "../support/statistics.ts";
import type { ComponentResult } from "./component-log.ts";
import type { ModuleResult, PathResult } from "./module-log.ts";

/** From a client's first MS_PLAY or MS_REC of a film to its MS_END. */
export interface ServiceResult extends Totals<typeof modelStatistics.service> {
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
}

export interface ClientResult {
  id: number;
  services: ServiceResult[];
  /** Orders that the protocol forbade. */
  errors: { seconds: number; order: string; reason: string }[];
}

/** The statistics page of the docs says what each figure means. */
export interface ServerResult extends Totals<typeof modelStatistics.server> {
  blockingProbability: number | null;
  startupSeconds: Percentiles | null;
  rounds: number;
  overloadProbability: number;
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
