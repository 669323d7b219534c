import { choice } from "../../machines/core/parameter.ts";
import type { Unit } from "../formats/video/frames.ts";
import { readNumber } from "../support/number.ts";
import type { Place } from "../support/problem.ts";
import { refuse } from "../support/problem.ts";
import { quote } from "../support/wording.ts";
import { declaredOption, optional, readString, readWritten } from "./options.ts";

/** A number, or a fraction as ffprobe prints it: 30000/1001. */
function readFrameRate(given: unknown, place: Place): number {
  const text = readWritten(given, place);
  const [, frames = text, seconds = "1"] = /^([^/]+)\/([^/]+)$/.exec(text) ?? [];
  const read = (part: string) => readNumber(part, place, "the frame rate");
  return read(frames) / read(seconds);
}

function readUnit(given: unknown, place: Place): Unit {
  const text = readString(given, place);
  if (/^bits?$/i.test(text.trim())) return "bits";
  if (/^bytes?$/i.test(text.trim())) return "bytes";
  return refuse(place, `${quote(text)} is not a unit of size`, "write bits or bytes");
}

/** What a user can say of a video file or a frame trace. */
export const filmOptions = {
  fps: optional<number, number | string>(
    "--fps <n>",
    "frames a second, in place of the file's own timestamps",
    readFrameRate,
  ),
  unit: optional("--unit <unit>", "bits or bytes, where the file does not say", readUnit),
  tracks: declaredOption(
    choice("--tracks", ["all", "video"], {
      default: "all",
      help: "count all that is read from disk, or only the picture",
    }),
  ),
  gop: optional("--gop <n>", "frames in a block", (given, place) =>
    readNumber(readWritten(given, place), place, "the GoP length"),
  ),
};
