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

export interface MacResult {
  readonly format: 1;
  readonly protocol: string;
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
}
