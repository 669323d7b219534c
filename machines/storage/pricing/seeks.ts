import type { Random } from "../../random.ts";
import type { Nanos } from "../../units.ts";
import type { DriveFigures } from "../drive/figures.ts";

/** A stretch of a drive that streams read or write, in shares of its capacity. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
}

const SEEKS_SAMPLED = 2000;

/**
 * The mean seek when the head serves `perSweep` requests in order of position, all stretches being equally popular.
 * With one request a sweep there is no order, and each may lie in another stretch than the last.
 */
export function meanSeek(
  figures: DriveFigures,
  stretches: readonly Stretch[],
  perSweep: number,
  random: Random,
): Nanos {
  const placeIn = (index: number) => {
    const { from, to } = stretches[index % stretches.length] as Stretch;
    return from + random() * (to - from);
  };
  const anyIndex = (among = stretches.length) => Math.floor(random() * among);
  const unordered = () => {
    const index = anyIndex();
    return [placeIn(index), placeIn(index + 1 + anyIndex(stretches.length - 1))];
  };
  const ordered = () =>
    Array.from({ length: Math.min(perSweep, SEEKS_SAMPLED) }, () => placeIn(anyIndex())).sort((a, b) => a - b);

  let [total, seeks] = [0, 0];
  while (seeks < SEEKS_SAMPLED) {
    const places = perSweep < 3 ? unordered() : ordered();
    for (let index = 1; index < places.length; index++, seeks++) {
      total += figures.seekTime(places[index - 1] as number, places[index] as number);
    }
  }
  return total / seeks;
}
