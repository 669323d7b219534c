import { sumOf } from "../core/sum.ts";

/**
 * What a lane can be left with when streams are dealt out kind by kind: an even share of every kind, and some of the
 * streams that are left over. The first lane gets the heaviest of those, and every kind is in some lane.
 */
export function fullestLanes<Kind extends { readonly streams: number }>(
  kinds: Kind[],
  lanes: number,
  weightOf: (kind: Kind) => number,
): Kind[][] {
  if (lanes === 1) return [kinds];
  const uneven = kinds.filter(({ streams }) => streams % lanes > 0).sort((a, b) => weightOf(b) - weightOf(a));
  const more = Math.max(1, Math.ceil(sumOf(uneven, ({ streams }) => streams % lanes) / lanes));
  return Array.from({ length: Math.max(1, Math.ceil(uneven.length / more)) }, (_, lane) => {
    const extras = new Set(uneven.slice(lane * more, (lane + 1) * more));
    return kinds
      .map((kind) => ({ ...kind, streams: Math.floor(kind.streams / lanes) + Number(extras.has(kind)) }))
      .filter(({ streams }) => streams > 0);
  });
}
