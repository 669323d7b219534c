import type { Nanos } from "../../core/units.ts";
import type { Medium } from "./parameters.ts";

/* Time on the medium stands still during each frame's overhead. Working that out spares an alarm a frame. */

type Framing = Pick<Medium, "frame" | "frameOverhead">;

const usableUpTo = ({ frame, frameOverhead }: Framing, time: Nanos): Nanos =>
  Math.floor(time / frame) * (frame - frameOverhead) + Math.max(0, (time % frame) - frameOverhead);

export const usableBetween = (framing: Framing, from: Nanos, to: Nanos): Nanos =>
  usableUpTo(framing, to) - usableUpTo(framing, from);

export const firstUsable = ({ frame, frameOverhead }: Framing, from: Nanos): Nanos =>
  from + Math.max(0, frameOverhead - (from % frame));

/** When `work` that begins at `from` is done. */
export function doneAt(framing: Framing, from: Nanos, work: Nanos): Nanos {
  if (work === 0) return from;
  const { frame, frameOverhead } = framing;
  const usable = usableUpTo(framing, from) + work;
  return usable + Math.ceil(usable / (frame - frameOverhead)) * frameOverhead;
}

export const nextFrame = ({ frame }: Framing, from: Nanos): Nanos => Math.ceil(from / frame) * frame;
