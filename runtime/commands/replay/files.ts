import { basename } from "node:path";
import { SECOND } from "../../../machines/core/units.ts";
import type { CsvCell } from "../../formats/csv/csv.ts";
import { csvTable } from "../../formats/csv/csv.ts";
import { BYTE } from "../../formats/io-trace/layouts/row.ts";
import type { IoTrace } from "../../formats/io-trace/read-io-trace.ts";
import type { Scenario } from "../../scenario/scenario.ts";
import type { OutFolder } from "../../support/out-folder.ts";
import type { ResultKind } from "../../support/result-kinds.ts";
import { jsonDocument } from "../../support/result-kinds.ts";
import { plural } from "../../support/show.ts";
import type { SystemPart } from "../../views/report/data.ts";
import { reportFile } from "../../views/report/html.ts";
import { findingsOf, subjectOf } from "../../views/report/subject.ts";
import type { Replay } from "./replay.ts";
import { replayReport } from "./report.ts";

export const REPLAY_RESULT: ResultKind = { document: jsonDocument("result", "traceFormat"), marks: ["report"] };

const COLUMNS = ["line", "target", "operation", "offsetBytes", "bytes", "issuedSeconds", "serviceSeconds", "failed"];

/** Opens the folder's files before the run, and gives what writes the results into them. */
export function replayWriter(out: OutFolder, trace: IoTrace, scenario: Scenario): (replay: Replay) => Promise<void> {
  const writeRequests = csvTable(
    out,
    "requests.csv",
    trace.measuredSeconds ? [...COLUMNS, "measuredSeconds"] : COLUMNS,
  );
  const [writeJson, writeReport] = [out.json("result.json"), reportFile(out)];
  return async (replay) => {
    writeRequests(rowsOf(replay));
    writeJson(replay.result);
    const subject = subjectOf(
      scenario,
      findingsOf(scenario, replay.result.components, replay.result.simulatedSeconds * SECOND),
    );
    const load: SystemPart = {
      kind: "viewers",
      title: "Trace",
      lines: [basename(trace.file), plural(replay.result.requests, "request")],
      isBottleneck: false,
    };
    const storage = subject.system.filter(({ kind }) => ["storage network", "controller", "storage"].includes(kind));
    await writeReport({ ...replayReport(replay), ...subject, system: [load, ...storage] });
    out.commit();
  };
}

function* rowsOf({ trace, issuedSeconds, simulatedSeconds, failed, measuredSeconds }: Replay): Iterable<CsvCell[]> {
  for (let row = 0; row < trace.requests.count; row++) {
    const { line, target, write, offset, length } = trace.requests.at(row);
    const request = [line, target, write ? "write" : "read", offset / BYTE, length / BYTE];
    const outcome = [issuedSeconds[row], simulatedSeconds[row], failed[row]];
    yield [
      ...request,
      ...outcome,
      ...(measuredSeconds ? [Number.isNaN(measuredSeconds[row]) ? undefined : measuredSeconds[row]] : []),
    ];
  }
}
