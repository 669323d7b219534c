import type { Nanos } from "./units.ts";

/** Uniform numbers in [0, 1). */
export type Random = () => number;

export const exponential = (mean: number, random: Random): Nanos => Math.round(-mean * Math.log(1 - random()));

/** Draws indices in proportion to their weights. */
export function weightedIndex(weights: readonly number[], random: Random): () => number {
  let total = 0;
  const upTo = weights.map((weight) => (total += weight));
  return () => {
    const target = random() * total;
    let [low, high] = [0, upTo.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((upTo[middle] as number) > target) high = middle;
      else low = middle + 1;
    }
    return low;
  };
}
