import seedrandom from "seedrandom";
import { lastAtOrBelow } from "./containers/bisect.ts";
import type { Nanos } from "./units.ts";

/** Uniform numbers in [0, 1). */
export type Random = () => number;

export const exponential = (mean: number, random: Random): Nanos => Math.round(-mean * Math.log(1 - random()));

/** Draws indices in proportion to their weights. */
export function weightedIndex(weights: readonly number[], random: Random): () => number {
  let total = 0;
  const upTo = weights.map((weight) => (total += weight));
  return () =>
    Math.min(upTo.length - 1, 1 + lastAtOrBelow(upTo.length, (index) => upTo[index] as number, random() * total));
}

/** For sampling that belongs to the set-up and not to a run, such as estimating costs: the same whatever the seed. */
export const fixedRandom = (purpose: string): Random => seedrandom(`${purpose}\0`);

export const shuffled = <Item>(items: readonly Item[], random: Random): Item[] =>
  items
    .map((item) => ({ item, key: random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
