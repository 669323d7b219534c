/** The last of `count` ascending values that is at most `target`, by index; -1 if none is. */
export function lastAtOrBelow(count: number, valueAt: (index: number) => number, target: number): number {
  let [low, high] = [-1, count];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (valueAt(middle) <= target) low = middle;
    else high = middle;
  }
  return low;
}
