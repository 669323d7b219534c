import { refuse } from "../../support/problem.ts";
import { firstLines, refuseIfTooLong, streamLines } from "../../support/text.ts";
import { quote } from "../../support/wording.ts";
import { readHead } from "../table/head.ts";
import type { Reading } from "./frames.ts";
import { LAYOUTS } from "./layouts/layouts.ts";
import type { Source } from "./source.ts";
import { hasFfprobeUnits, withoutUnits } from "./trace/ffprobe-units.ts";

/** Enough to show every column's nature, even among sound and side data. */
const HEAD_LINES = 2000;

/** Lets the beginning of a file choose its layout, then streams the whole file through that. */
export async function readTrace(source: Source): Promise<Reading> {
  const head = await firstLines(source.file, source.from, HEAD_LINES);
  const plain = head.some(hasFfprobeUnits) ? withoutUnits : (line: string) => line;
  const { layout, reader } = chooseLayout(head.map(plain), source);
  await refuseIfTooLong(source.file, source.from);
  let line = 0;
  for await (const batch of streamLines(source.file, source.from)) {
    for (const untrimmed of batch) {
      const text = plain(untrimmed).trim();
      line++;
      if (text !== "") reader.read(text, { file: source.file, line });
    }
  }
  return { ...reader.finish(), layout };
}

function chooseLayout(lines: readonly string[], source: Source) {
  const head = readHead(lines, source.file);
  for (const { name, open } of LAYOUTS) {
    const reader = open(head, source);
    if (reader) return { layout: name, reader };
  }
  const [first] = head.rows;
  if (!first) refuse({ file: source.file }, "the file holds no frames", "name a video file or a frame trace");
  const advice = 'name the columns in a line above it, such as "number, type, time [ms], size [bytes]"';
  return refuse(first.place, `${quote(first.text)} is in no known trace layout`, advice);
}
