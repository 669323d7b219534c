import type { Nanos } from "../../../machines/core/units.ts";
import type { DrillMeasurement } from "./count.ts";
import type { DrillJob } from "./job.ts";

export interface DrillResult {
  readonly format: 1;
  /** Those of the trial that `measured` tells of. With `--find`, that is the most that played cleanly, or else 1. */
  readonly streams: number;
  /** By `plan`, for the storage alone and with every drive working. `streams` is null if it sets no limit. */
  readonly predicted: { readonly fits: boolean; readonly headroom: number; readonly streams: number | null };
  readonly measured: DrillMeasurement;
  /** With `--find`: the most streams that played without a glitch, and the fewest that did not. */
  readonly found?: { readonly streams: number; readonly failedStreams: number | null };
  readonly durationSeconds: number;
  /** In the order in which they ran. */
  readonly trials: readonly DrillMeasurement[];
  readonly warnings: readonly string[];
}

/** A trial with what its report and its kept job need. */
export interface DrillTrial {
  readonly measured: DrillMeasurement;
  readonly job: DrillJob;
  readonly slacks: readonly (readonly [round: Nanos, slack: Nanos])[];
}
