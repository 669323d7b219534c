import { refuse } from "../../support/problem.ts";
import { refuseIfTooLong, streamLines } from "../../support/text.ts";
import { quote } from "../../support/wording.ts";
import { readHead } from "../table/head.ts";
import type { Reading } from "./frames.ts";
import { LAYOUTS } from "./layouts/layouts.ts";
import type { Source } from "./source.ts";

/** Enough to show every column's nature, even among sound and side data. */
const HEAD_LINES = 2000;

/** Lets the beginning of a file choose its layout, then streams the whole file through that. */
export async function readTrace(source: Source): Promise<Reading> {
  const { layout, reader } = chooseLayout(await firstLines(source), source);
  await refuseIfTooLong(source.file, source.from);
  let line = 0;
  for await (const batch of streamLines(source.file, source.from)) {
    for (const untrimmed of batch) {
      const text = untrimmed.trim();
      line++;
      if (text !== "") reader.read(text, { file: source.file, line });
    }
  }
  return { ...reader.finish(), layout };
}

async function firstLines({ file, from }: Source): Promise<string[]> {
  let lines: string[] = [];
  for await (const batch of streamLines(file, from)) {
    lines = lines.concat(batch.slice(0, HEAD_LINES - lines.length));
    if (lines.length === HEAD_LINES) break;
  }
  return lines;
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
