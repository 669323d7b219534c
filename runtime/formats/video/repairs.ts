import { plural, showNumber } from "../../support/show.ts";
import type { Reading } from "./frames.ts";
import { Frames } from "./frames.ts";
import type { Source } from "./source.ts";
import { fpsAdvice } from "./source.ts";

/** A picture may be stored so many frames away from where it is shown. */
const REORDERING = 33;
/** So many frames in a row can be strays. More are a leap. */
const MOST_STRAYS = 3;
/** The longest gap that is a pause: on a broadcast clock, among otherwise even frames, and at a variable rate. */
const PAUSE_SECONDS = { clock: 1, even: 10, variable: 3600 };

/** Two packets in a row with one time are the fields of one frame, if that is the rule. */
export function withFieldsJoined(frames: Frames, fps: number | undefined): Frames {
  const { seconds, bits, otherBits } = frames;
  const repeatsAfter = (gap: number) => seconds.filter((time, at) => time === seconds[at - gap]).length;
  if (repeatsAfter(1) < frames.count / 5 || repeatsAfter(2) > frames.count / 50) return frames;
  const [joined, keys] = [new Frames(), new Set(frames.keys)];
  for (const [at, size] of bits.entries()) {
    if (seconds[at] === seconds[at - 1]) joined.bits.push((joined.bits.pop() ?? 0) + size);
    else joined.add(size, seconds[at], keys.has(at));
    joined.addOther(otherBits[at] ?? 0);
  }
  // Rounded times repeat too, and then the packets themselves come at the given rate.
  const packetRate = frames.count / ((seconds.at(-1) ?? 0) - (seconds[0] ?? 0));
  return fps !== undefined && Math.abs(packetRate / fps - 1) < 0.1 ? frames : joined;
}

/** The usual time between frames, from short stretches so that a leap cannot disturb it. */
function paceOf(times: readonly number[]): { step: number; isEven: boolean } {
  const gaps: number[] = [];
  for (let from = 0; from < times.length; from += 200) {
    const stretch = Float64Array.from(times.slice(from, from + 200)).sort();
    for (let at = 1; at < stretch.length; at++) gaps.push((stretch[at] as number) - (stretch[at - 1] as number));
  }
  const positive = Float64Array.from(gaps.filter((gap) => gap > 0)).sort();
  const step = positive[positive.length >> 1] ?? 0;
  return { step, isEven: positive.filter((gap) => Math.abs(gap - step) < step / 4).length >= 0.8 * positive.length };
}

/** Closes the leaps of joined recordings and wrapped clocks, and drops up to three stray times in a row. It changes the frames in place. */
export function repairTimes({ frames: { seconds }, clockTimes }: Reading, source: Source): void {
  const places = [...seconds.keys()].filter((at) => !Number.isNaN(seconds[at]));
  const times = places.map((at) => seconds[at] as number);
  const { step, isEven } = paceOf(times);
  if (step === 0) return;
  const ahead = Math.max(REORDERING * step, PAUSE_SECONDS[clockTimes ? "clock" : isEven ? "even" : "variable"]);
  const back = Math.max(REORDERING * step, clockTimes || isEven ? 0 : 60);
  const follows = (time: number, before: number) => time - before <= ahead && before - time <= back;

  const leaps: { frame: number; by: number }[] = [];
  const strays: number[] = [];
  let [previous = 0] = times;
  let [offset, latest] = [0, previous];
  for (const [index, time] of times.entries()) {
    const frame = places[index] as number;
    if (!follows(time, previous)) {
      if (times.slice(index + 1, index + 1 + MOST_STRAYS).some((next) => follows(next, previous))) {
        strays.push(frame + 1);
        seconds[frame] = Number.NaN;
        continue;
      }
      const first = Math.min(...times.slice(index, index + REORDERING).filter((next) => follows(next, time)));
      leaps.push({ frame: frame + 1, by: first + offset - latest - step });
      offset = latest + step - first;
    }
    previous = time;
    seconds[frame] = time + offset;
    latest = Math.max(latest, time + offset);
  }

  const others = (count: number) => (count > 1 ? `, and at ${plural(count - 1, "more place")}` : "");
  const advice = `if the times are wrong throughout, ${fpsAdvice(source)}`;
  const [leap] = leaps;
  if (leap) {
    const how = `${leap.by < 0 ? "back" : "ahead"} by ${showNumber(Math.abs(leap.by))} s`;
    source.warn(
      `the clock leaps ${how} at frame ${leap.frame}${others(leaps.length)}, so the parts were joined`,
      advice,
    );
  }
  if (strays.length > 0)
    source.warn(`a stray timestamp was ignored at frame ${strays[0]}${others(strays.length)}`, advice);
}
