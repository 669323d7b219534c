import type { Term } from "../media/distribution.ts";
import { isOverloaded } from "./overload.ts";

/** What all reservations ask of a resource, and what it can give: bits in a disk round (the paper's D_max), or bits a second on a network. */
export interface RoundDemand {
  readonly terms: readonly Term[];
  readonly budgetBits: number;
  /** The histograms come from samples, so they are not worth the finest arithmetic. */
  readonly isSampled?: boolean;
}

/** Decides whether a demand may be taken on, at no more than `risk` of an overloaded round. */
export type AdmissionPolicy = (demand: RoundDemand, risk: number) => boolean;

/** A moment of the whole demand. */
export const totalOf = ({ terms }: RoundDemand, moment: "least" | "peak" | "mean" | "variance"): number =>
  terms.reduce((sum, { distribution, count }) => sum + count * distribution[moment], 0);

export const withinBudget = (bits: number, { budgetBits }: RoundDemand): boolean => !isOverloaded(bits, budgetBits);
