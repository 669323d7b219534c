import type { Medium } from "../../../machines/network/shared/parameters.ts";
import type { TrafficClass } from "../../../machines/protocol/link.ts";

export type ByClass<Value> = Readonly<Record<TrafficClass, Value>>;

export const byClass = <Value>(value: (traffic: TrafficClass) => Value): ByClass<Value> => ({
  tdm: value("tdm"),
  rsv: value("rsv"),
  cnt: value("cnt"),
});

/** The figures are null for an unstable load. */
interface Figures {
  readonly unstable: boolean;
  readonly meanWaitSeconds: number | null;
  readonly missRate: number | null;
}

export interface Analytic extends Figures {
  /** The analysis knows no collisions, so for contention the real figures are higher. */
  readonly isLowerBound: boolean;
  /** Chernoff's bound on the miss rate, within the same model. */
  readonly upperBound: number | null;
  /** A·e^(−ηx), and its value at the deadline. */
  readonly tail: { readonly amplitude: number; readonly decayPerSecond: number; readonly missRate: number } | null;
}

export interface Bounds {
  readonly low: number;
  readonly high: number;
}

/** The figures are also null where no packet was sent. The intervals are at 95 %. */
export interface Simulated extends Figures {
  readonly packets: number;
  readonly meanWaitInterval: Bounds | null;
  readonly missRateInterval: Bounds | null;
}

/** `missRates` has a row for each load and a column for each deadline. Null marks an unstable load. */
export interface RegionTable {
  readonly loads: readonly number[];
  readonly deadlineSeconds: readonly number[];
  readonly missRates: readonly (readonly (number | null)[])[];
}

/** One class at one load of its own, beside the other classes at theirs: the paper's figures 3 to 5. */
export interface CurvePoint {
  readonly load: number;
  readonly analytic: Analytic;
  /** By protocol. */
  readonly simulated: Readonly<Record<Medium["protocol"], Simulated>>;
}

export interface MacResult {
  readonly format: 1;
  readonly protocol: Medium["protocol"];
  readonly simulatedSeconds: number;
  readonly utilisation: number;
  readonly collisions: number;
  readonly preemptions: number;
  readonly classes: ByClass<{
    readonly load: number;
    readonly deadlineSeconds: number;
    readonly analytic: Analytic;
    readonly simulated: Simulated;
  }>;
  readonly region: ByClass<RegionTable>;
  /** With `--curves` or `--out`. */
  readonly curves?: ByClass<readonly CurvePoint[]>;
  readonly warnings: readonly string[];
}
