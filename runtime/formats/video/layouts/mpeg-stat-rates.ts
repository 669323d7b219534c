import { refuse } from "../../../support/problem.ts";
import { Frames } from "../frames.ts";
import { fpsAdvice, statedUnit } from "../source.ts";
import type { Layout } from "../trace/layout.ts";
import { tableReader } from "../trace/table.ts";

const MARK = /^\W*rate\s+file\s+output\s+from/i;
const RATE_CHANGE = /^\W*change\s+in\s+picture\s+rate/i;

/** `mpeg_stat -rate`: at each picture, the bits of the second that ends with it. */
export const mpegStatRates: Layout = {
  name: "mpeg_stat rates",
  open(head, source) {
    const { file, fps } = source;
    const marked = head.preamble.some(({ text }) => MARK.test(text)) || /\.rt$/i.test(file);
    if (!marked || head.width !== 1) return undefined;
    if (fps === undefined) refuse({ file }, "mpeg_stat does not write down the frame rate", fpsAdvice(source));
    const table = tableReader(head, { size: 0, unit: statedUnit(source, "bits") });
    return {
      read(text, place) {
        if (!RATE_CHANGE.test(text)) table.read(text, place);
      },
      finish: () => ({
        frames: spreadOverSeconds(table.finish().frames.bits, Math.max(1, Math.round(fps))),
        unit: "bits",
      }),
    };
  },
};

/**
 * The sums overlap, but those a whole second apart do not: they are the film's exact bits, second by second.
 * Averaging all of them would flatten the peaks. A second's pictures share its bits evenly.
 */
function spreadOverSeconds(sums: readonly number[], perSecond: number): Frames {
  const frames = new Frames();
  for (let picture = 0; picture < sums.length; picture++) {
    const within = picture % perSecond;
    const sum = sums[Math.min(picture - within + perSecond, sums.length) - 1] ?? 0;
    frames.add(Math.round((sum * (within + 1)) / perSecond) - Math.round((sum * within) / perSecond));
  }
  return frames;
}
