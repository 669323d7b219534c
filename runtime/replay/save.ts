import { join } from "node:path";
import { type CsvCell, writeCsv } from "../results/csv.ts";
import { prepareFolder, refuseIfForeign, writeWhole } from "../results/write-file.ts";
import { BYTE } from "./formats/row.ts";
import type { Replay } from "./replay.ts";

const COLUMNS = ["line", "target", "operation", "offsetBytes", "bytes", "issuedSeconds", "serviceSeconds", "failed"];

/** Tries the folder out before the run, and gives what writes the results into it. */
export function replayWriter(folder: string): (replay: Replay) => void {
  const [table, document] = [join(folder, "requests.csv"), join(folder, "result.json")];
  prepareFolder(folder);
  refuseIfForeign(table, /^line,target,/);
  refuseIfForeign(document, /^\{\s*"format": 1/);
  return (replay) => {
    writeCsv(table, replay.measuredSeconds ? [...COLUMNS, "measuredSeconds"] : COLUMNS, rowsOf(replay));
    writeWhole(document, `${JSON.stringify(replay.result, null, 2)}\n`);
  };
}

function* rowsOf({ trace, issuedSeconds, simulatedSeconds, failed, measuredSeconds }: Replay): Iterable<CsvCell[]> {
  for (let row = 0; row < trace.requests.count; row++) {
    const { line, target, write, offset, length } = trace.requests.at(row);
    const request = [line, target, write ? "write" : "read", offset / BYTE, length / BYTE];
    const outcome = [issuedSeconds[row], simulatedSeconds[row], failed[row]];
    yield [...request, ...outcome, ...(measuredSeconds ? [measuredSeconds[row]] : [])];
  }
}
