import { type Place, refuse } from "../../support/problem.ts";

const MAX_BLOCKS = 20e6;

interface Shape {
  readonly blocks: number;
  readonly blockSeconds: number;
  readonly bits: number;
}

/** What holds for every film, however it is described. */
export function checkFilmLimits({ blocks, blockSeconds, bits }: Shape, place: Place): void {
  if (!(blockSeconds >= 0.001 && blockSeconds <= 3600)) {
    const what = `a block would last ${Number(blockSeconds.toPrecision(4))} s, outside the range of 1 ms to 1 h`;
    refuse(place, what, "check the frame rate and the frames in a block");
  }
  if (blocks > MAX_BLOCKS) refuse(place, "the film has more than 20 million blocks", "use longer blocks");
  if (!(bits >= 1)) refuse(place, "the film holds less than one bit", "check its rate and length");
  if (bits > Number.MAX_SAFE_INTEGER) refuse(place, "the film holds more than 9e15 bits", "check its rate and length");
}
