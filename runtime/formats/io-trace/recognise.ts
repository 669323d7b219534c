import type { Findings } from "../../support/findings.ts";
import { refuse } from "../../support/problem.ts";
import { streamLines } from "../../support/text.ts";
import { quote } from "../../support/wording.ts";
import { isComment, isNumber } from "../table/cells.ts";
import { commonest, readHead } from "../table/head.ts";
import { disksimAscii, disksimMeasured } from "./layouts/disksim.ts";
import { fio2, fio3 } from "./layouts/fio.ts";
import type { TraceFormat } from "./layouts/format.ts";
import { msrCambridge } from "./layouts/msr.ts";
import { spc } from "./layouts/spc.ts";

/** A line belongs to the first that recognises it. */
const FORMATS = [fio2, fio3, disksimMeasured, msrCambridge, spc, disksimAscii];
const HEAD_LINES = 500;
/** A line with this many numbers is a damaged request, to be refused and not passed over as a title. */
const NUMBERS_IN_DATA = 3;

const KNOWN = "give a DiskSim, MSR Cambridge or SPC trace, or a log that begins with fio version 2 or 3 iolog";

export interface Recognised {
  readonly format: TraceFormat;
  readonly firstLine: number;
  readonly split: (text: string) => string[];
}

/** Tells a trace's format and separator from its beginning, whatever the file is called. */
export async function recognise(file: string, findings: Findings): Promise<Recognised> {
  const { lines, split } = readHead(await firstLines(file), file);
  const rows = lines.filter(({ text }) => !isComment(text));
  const votes = rows.flatMap(({ cells }) => FORMATS.find((format) => format.recognises(cells)) ?? []);
  const format = votes.find(({ level }) => level === "file") ?? commonest(votes);
  const first = rows.find(({ cells }) => format?.recognises(cells) || cells.filter(isNumber).length >= NUMBERS_IN_DATA);
  if (!format || !first) {
    const shown = first ?? rows[0] ?? refuse({ file }, "the file holds no requests", KNOWN);
    return refuse(shown.place, `${quote(shown.text)} is in no known format of I/O trace`, KNOWN);
  }
  for (const { place } of rows.slice(0, rows.indexOf(first))) findings.passOverTitle(place);
  return { format, firstLine: first.place.line, split };
}

async function firstLines(file: string): Promise<string[]> {
  let lines: string[] = [];
  for await (const batch of streamLines(file, { file })) {
    lines = lines.concat(batch.slice(0, HEAD_LINES - lines.length));
    if (lines.length === HEAD_LINES) break;
  }
  return lines;
}
