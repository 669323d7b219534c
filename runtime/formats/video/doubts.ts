import { sumOf } from "../../../machines/core/sum.ts";
import { showPercent, showRate, showSeconds } from "../../support/show.ts";
import type { Reading } from "./frames.ts";
import type { Source } from "./source.ts";
import { fpsAdvice, option } from "./source.ts";
import type { Timing } from "./timing.ts";

/** A difference in length is worth a word from this share on, and from so many frames. */
const NOTABLE = { share: 0.02, frames: 6 };
const USUAL_BIT_RATES = { least: 1e3, most: 5e10 };
const LONG_PAUSE_SECONDS = 2;
const LARGE_BITS = 4e5;

/** Holds a film against what its container announces, and against common sense. */
export function doubt(reading: Reading, { frameRate, dueSeconds }: Timing, source: Source): void {
  const { frames, announcedSeconds = 0, shownSeconds = 0, storedBits = 0 } = reading;
  const seconds = frames.count / frameRate;
  const exceeds = (long: number, short: number) =>
    source.fps === undefined && short > 0 && long - short > Math.max(NOTABLE.share * long, NOTABLE.frames / frameRate);
  const [length, announced] = [showSeconds(seconds), showSeconds(announcedSeconds)];
  if (exceeds(announcedSeconds, seconds))
    source.warn(
      `the file seems to be cut off: its header announces ${announced}, but it holds ${length}`,
      "get the whole file",
    );
  if (exceeds(seconds, shownSeconds))
    source.warn(
      `the edit list shows ${showSeconds(shownSeconds)} of the ${length} that are stored, and all ${length} were taken`,
      "export the part that is shown, if only that is played",
    );

  const placed = sumOf(frames.bits, Number) + sumOf(frames.otherBits, Number);
  if (source.tracks !== "video" && storedBits - placed > Math.max(LARGE_BITS, placed / 3))
    source.warn(
      `only ${showPercent(placed / storedBits)} of the file plays along with the picture, and the rest, such as a longer track or a second file, was spread over it`,
      `to count only the picture, choose video with ${option(source, "tracks")}`,
    );

  const paused = (dueSeconds ?? new Float64Array()).reduce((sum, due, at, all) => {
    const gap = due - (all[at - 1] ?? due);
    return gap > Math.max(LONG_PAUSE_SECONDS, 4 / frameRate) ? sum + gap : sum;
  }, 0);
  if (paused > seconds / 4)
    source.warn(
      `there is no new picture for ${showSeconds(paused)} of the ${length}, which lowers the bit rate`,
      `to close the pauses, ${fpsAdvice(source)}`,
    );

  const bitRate = placed / seconds;
  if (bitRate < USUAL_BIT_RATES.least || bitRate > USUAL_BIT_RATES.most)
    source.warn(
      `${showRate(bitRate)} is an unlikely bit rate for a film`,
      "check the frame rate and the unit of the sizes",
    );
}
