import { posix } from "node:path";
import type { Nanos } from "../../../../machines/core/units.ts";
import { SECOND } from "../../../../machines/core/units.ts";
import { refuse } from "../../../support/problem.ts";
import { quote } from "../../../support/wording.ts";
import type { Entry, TraceFormat, Units } from "./format.ts";
import { BYTE, MICROSECOND, Row } from "./row.ts";

const FILE_ACTIONS = ["add", "open", "close"];
const UNMODELLED_ACTIONS = ["sync", "datasync", "sync_file_range", "trim"];

const ACTIONS = [...FILE_ACTIONS, ...UNMODELLED_ACTIONS, "read", "write", "wait"];

/** The version that a line such as `fio version 3 iolog` names. */
const fioVersionIn = (cells: readonly string[]): string | undefined =>
  /^fio\s+version\s+(\S+)\s+iolog$/i.exec(cells.join(" "))?.[1];

/** A file's name may hold spaces, so its action is found from the right. */
function withWholeName({ cells, place }: Row, from: number): Row {
  const action = cells.findLastIndex((cell) => ACTIONS.includes(cell.toLowerCase()));
  return new Row(
    action > from ? [cells.slice(from, action).join(" "), ...cells.slice(action)] : cells.slice(from),
    place,
  );
}

const actionIn = (row: Row) => row.text(1).toLowerCase();

/** What both versions share: `file action [offset length]`. */
function readAction(row: Row, time: Nanos, { offset = BYTE, size = BYTE }: Units): Entry | undefined {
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
    offset: row.whole(2, "the offset") * offset,
    length: row.whole(3, "the length") * size,
    time,
  };
}

export const fio2: TraceFormat = {
  name: "fio iolog 2",
  id: "fio2",
  timesFromStart: true,
  level: "file",
  closedLoop: true,
  recognises: (cells) => fioVersionIn(cells) === "2",
  open(units) {
    let earliest = 0;
    return (line) => {
      if (fio2.recognises(line.cells)) return undefined;
      const row = withWholeName(line, 0);
      if (actionIn(row) !== "wait") return readAction(row, earliest, units);
      // fio's code takes milliseconds since the start, whatever its manual says.
      earliest = Math.max(earliest, row.time(2, "the wait", units.time ?? SECOND / 1000));
      return undefined;
    };
  },
};

export const fio3: TraceFormat = {
  name: "fio iolog 3",
  id: "fio3",
  level: "file",
  closedLoop: false,
  recognises: (cells) => fioVersionIn(cells) === "3",
  open(units) {
    let hasBegun = false;
    return (row) => {
      if (!fio3.recognises(row.cells)) {
        return readAction(withWholeName(row, 1), row.time(0, "the time", units.time ?? MICROSECOND), units);
      }
      // fio appends to an existing log, and each run's times begin at 0.
      if (hasBegun) refuse(row.place, "a second log begins here", "put each in a file of its own");
      hasBegun = true;
      return undefined;
    };
  },
};
