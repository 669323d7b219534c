/** A column's name reduced to its words: `Size[Bit]` is `size bit`. */
export const wordsOf = (name: string): string =>
  name
    .replace(/([a-z]{2})([A-Z])/g, "$1 $2")
    .toLowerCase()
    .replace(/[^\p{L}\d/]+/gu, " ")
    .trim();

export function ticksPerSecondIn(words: string): number | undefined {
  const [, count, unit] = /\b(10+) ?(\p{L}+)/u.exec(words) ?? [];
  const ofUnit = unit && ticksPerSecondIn(unit);
  if (ofUnit) return ofUnit / Number(count);
  if (/\b(?:ms|msecs?|milli\w*)\b/.test(words)) return 1e3;
  if (/\b(?:us|usecs?|micro\w*)\b|[µμ]s/.test(words)) return 1e6;
  if (/\b(?:ns|nano\w*)\b/.test(words)) return 1e9;
  return /\b(?:s|secs?|seconds?)\b|(?:[pd]ts|timestamp) time/.test(words) ? 1 : undefined;
}
