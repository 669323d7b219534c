/**
 * Ruemmler and Wilkes's figure for how far a model is from a drive: the root mean square of the horizontal distance
 * between two distribution curves, in the samples' unit. The samples may differ in number, but neither may be empty.
 */
export function demerit(simulated: ArrayLike<number>, measured: ArrayLike<number>): number {
  const a = Float64Array.from(simulated).sort();
  const b = Float64Array.from(measured).sort();
  if (a.length === 0 || b.length === 0) throw new RangeError("demerit needs samples on both sides");
  // Both curves are staircases. Heights count in 1 ÷ (a.length · b.length), so that their steps compare exactly.
  let sum = 0;
  for (let i = 0, j = 0, height = 0; i < a.length; ) {
    const [topOfA, topOfB] = [(i + 1) * b.length, (j + 1) * a.length];
    const top = Math.min(topOfA, topOfB);
    sum += (top - height) * ((a[i] as number) - (b[j] as number)) ** 2;
    height = top;
    if (top === topOfA) i++;
    if (top === topOfB) j++;
  }
  return Math.sqrt(sum / (a.length * b.length));
}
