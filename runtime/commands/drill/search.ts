/** The search ends when its bounds are this close, as a share. A disk's own noise is seldom less. */
const PRECISION = 0.05;
const FIRST_FACTOR = 1.25;

/** Yields counts to try, from a guess on, and is told whether each played cleanly. Gives the most that did. */
export function* mostThatPlay(guess: number, most: number): Generator<number, number, boolean> {
  let [low, high] = [0, Infinity];
  for (let [count, factor] = [Math.max(1, Math.min(guess, most)), FIRST_FACTOR]; ; factor **= 2) {
    if (yield count) low = count;
    else high = count;
    if (low === most || high - low <= Math.max(1, PRECISION * low)) return low;
    const next = high === Infinity ? low * factor : low === 0 ? high / factor : Math.sqrt(low * high);
    count = Math.max(low + 1, Math.min(high - 1, most, Math.round(next)));
  }
}
