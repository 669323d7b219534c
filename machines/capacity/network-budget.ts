import type { Nanos } from "../core/units.ts";
import type { Term } from "../media/distribution.ts";
import type { RoundDemand } from "./demand.ts";

/** What a stream asks of the shared medium, where it does not take the network's defaults. */
export interface ServiceQuality {
  readonly deadline?: Nanos;
  readonly missRate?: number;
}

/** Streams that are alike. `rate` is their bits a second together, during any one block. */
export interface Traffic extends ServiceQuality {
  readonly rate: Term;
  readonly isConstant: boolean;
  /** From the client to the server. */
  readonly isInbound: boolean;
}

/** Each part of the network that could give way, with the rates that it is asked for and the rate that it can carry. */
export type NetworkBudget = (traffic: readonly Traffic[]) => RoundDemand[];
