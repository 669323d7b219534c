import type { Nanos } from "../../core/units.ts";
import type { AdmissionPolicy, RoundDemand } from "../demand.ts";
import type { DiskBudget } from "../disk-budget.ts";
import type { Load } from "../load.ts";

/** An admission policy, with all that `plan`, the warnings and the reports need to know of it. */
export interface AdmissionMethod {
  /** Its name in tables and figures. */
  readonly title: string;
  /** What it goes by of each stream, as in "peak". */
  readonly basis: string;
  readonly admits: AdmissionPolicy;
  /** What it takes a load to ask of the disk, if that is not the most that the load can ask of one round. */
  readonly diskDemandOf?: (load: Load, disk: DiskBudget, diskRound: Nanos) => RoundDemand;
  /** Its own estimate of the probability of an overloaded round, where that is not the convolution's. */
  readonly estimate?: (demand: RoundDemand) => number;
  /** The overload target that it keeps to, if that is not `MsErrorProbability`. */
  readonly target?: number;
  /** It goes by `Target.glitchInterval`, and not by overloaded rounds. */
  readonly countsGlitches?: boolean;
  /** Why a run under it may exceed the overload target. */
  readonly caveat?: string;
}
