/** The largest count, up to `most`, that fits. Fewer must always fit. A good `guess` saves most of the tries. */
export function largestThatFits(fits: (count: number) => boolean, guess = 1, most = 1e9): number {
  let [low, high] = [0, most + 1];
  let count = Math.min(Math.max(1, guess), most);
  for (let step = 1; high - low > 1; step *= 2) {
    if (fits(count)) low = count;
    else high = count;
    const stride = count === low ? low + step : high - step;
    count = stride > low && stride < high ? stride : Math.floor((low + high) / 2);
  }
  return low;
}
