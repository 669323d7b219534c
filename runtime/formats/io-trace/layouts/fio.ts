import { posix } from "node:path";
import type { Nanos } from "../../../../machines/core/units.ts";
import { refuse } from "../../../support/problem.ts";
import { quote } from "../../../support/wording.ts";
import type { Entry, TraceFormat } from "./format.ts";
import { BYTE, MICROSECOND, Row } from "./row.ts";

const FILE_ACTIONS = ["add", "open", "close"];
const UNMODELLED_ACTIONS = ["sync", "datasync", "sync_file_range", "trim"];

/** The version that a line such as `fio version 3 iolog` names. */
const fioVersionIn = (cells: readonly string[]): string | undefined =>
  /^fio\s+version\s+(\S+)\s+iolog$/i.exec(cells.join(" "))?.[1];

const actionIn = (row: Row) => row.text(1).toLowerCase();

/** What both versions share: `file action [offset length]`. */
function readAction(row: Row, time: Nanos): Entry | undefined {
  const action = actionIn(row);
  if (FILE_ACTIONS.includes(action)) return void row.expect(["file", action]);
  if (UNMODELLED_ACTIONS.includes(action)) return { passedOver: action };
  if (action !== "read" && action !== "write") {
    refuse(row.place, `the action is ${quote(row.text(1))}`, "write add, open, close, read or write after the file");
  }
  row.expect(["file", action, "offset", "length"]);
  return {
    target: posix.resolve("/", row.text(0)),
    write: action === "write",
    offset: row.whole(2, "the offset") * BYTE,
    length: row.whole(3, "the length") * BYTE,
    time,
  };
}

export const fio2: TraceFormat = {
  name: "fio iolog 2",
  level: "file",
  closedLoop: true,
  recognises: (cells) => fioVersionIn(cells) === "2",
  open() {
    let pause = 0;
    return (row) => {
      if (fio2.recognises(row.cells)) return undefined;
      if (actionIn(row) === "wait") {
        pause += row.time(2, "the wait", MICROSECOND);
        return undefined;
      }
      const entry = readAction(row, pause);
      if (entry && "target" in entry) pause = 0;
      return entry;
    };
  },
};

export const fio3: TraceFormat = {
  name: "fio iolog 3",
  level: "file",
  closedLoop: false,
  recognises: (cells) => fioVersionIn(cells) === "3",
  open() {
    let hasBegun = false;
    return (row) => {
      if (!fio3.recognises(row.cells)) {
        return readAction(new Row(row.cells.slice(1), row.place), row.time(0, "the time", MICROSECOND));
      }
      // fio appends to an existing log, and each run's times begin at 0.
      if (hasBegun) refuse(row.place, "a second log begins here", "put each in a file of its own");
      hasBegun = true;
      return undefined;
    };
  },
};
