import type { Term } from "../media/distribution.ts";
import type { ServiceQuality } from "../protocol/admission.ts";
import type { RoundDemand } from "./demand.ts";
import type { Part } from "./service-queue.ts";

/** Streams that are alike. `rate` is their bits a second together, during any one block. */
export interface Traffic extends ServiceQuality {
  readonly rate: Term;
  readonly isConstant: boolean;
  /** From the client to the server. */
  readonly isInbound: boolean;
}

/** Each part of the network that could be the bottleneck, with the rates that it is asked for and the rate that it can carry. */
export type NetworkBudget = (traffic: readonly Traffic[]) => (RoundDemand & { readonly part?: Part })[];
