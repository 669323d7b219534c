import type { SeekCurve } from "../../../machines/storage/drive/mechanical/spec.ts";
import { type Place, refuse } from "../../support/problem.ts";
import { type Line, readLines } from "../../support/text.ts";
import { quote } from "../../support/wording.ts";
import { numberIn } from "./block.ts";

const HEADER = /^seek\s+distances\s+measured\s*:\s*(\d+)[\s,;]*$/i;

/** A count, then that many rows of `cylinders, milliseconds`. Whatever stands above the count is a title. */
export function readSeekFile(file: string, from: Place): SeekCurve {
  const lines = readLines(file, from)
    .map(({ text, place }) => ({ text: text.replace(/#.*/s, "").trim(), place }))
    .filter(({ text }) => /[^\s,;]/.test(text));
  const at = lines.findIndex(({ text }) => HEADER.test(text));
  const header =
    lines[at] ?? refuse({ file, line: 1 }, "this is not a seek curve", 'begin it with "Seek distances measured: N"');
  const curve = lines.slice(at + 1).map(readPoint);
  const count = Number(HEADER.exec(header.text)?.[1]);
  if (curve.length < count || count === 0) {
    const what = `${count} seek distances are announced, and ${curve.length} follow`;
    refuse(header.place, what, "check that the file is complete, and correct the count");
  }
  return curve.sort((a, b) => a.distance - b.distance);
}

function readPoint({ text, place }: Line): SeekCurve[number] {
  const [, distance, rest = ""] = /^(\d+)(?:\s*[,;]\s*|\s+)(.+)$/.exec(text) ?? [];
  // Further columns are passed over. A comma between digits is a decimal one, unless the row has decimal points.
  const [time] = rest.split(rest.includes(".") ? /[\s,;]/ : /[\s;]|,(?!\d)/);
  if (distance === undefined || time === undefined) {
    refuse(place, `${quote(text)} is not a point of a seek curve`, "write cylinders, then milliseconds: 10, 1.53");
  }
  return {
    distance: numberIn({ text: distance, place }, "the distance"),
    time: Math.round(numberIn({ text: time, place }, "the seek time", { max: 10_000 }) * 1e6),
  };
}
