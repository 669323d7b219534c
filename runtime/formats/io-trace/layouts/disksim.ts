import { SECOND } from "../../../../machines/core/units.ts";
import { SECTOR_BITS } from "../../../../machines/protocol/io.ts";
import { refuse } from "../../../support/problem.ts";
import { quote } from "../../../support/wording.ts";
import { isNumber } from "../../table/cells.ts";
import type { TraceFormat } from "./format.ts";
import { isDirection, MICROSECOND, type Row } from "./row.ts";

const MEASURED_COLUMNS = ["R or W", "tag", "sector", "count", "service µs", "gap µs"];
const ASCII_COLUMNS = ["ms", "device", "sector", "count", "flags"];
const HEXADECIMAL = /^(?:0x)?[\da-f]+$/i;

const extentIn = (row: Row) => ({
  offset: row.whole(2, "the sector") * SECTOR_BITS,
  length: row.whole(3, "the count") * SECTOR_BITS,
});

/** The traces that DiskSim is validated with: one request at a time, timed on a real drive. */
export const disksimMeasured: TraceFormat = {
  name: "DiskSim measured",
  level: "block",
  closedLoop: true,
  recognises: (cells) => cells.length === MEASURED_COLUMNS.length && isDirection(cells[0]),
  open() {
    let gap = 0;
    return (row) => {
      row.expect(MEASURED_COLUMNS);
      // A line's gap comes after its own request.
      const time = gap;
      gap = row.time(5, "the gap", MICROSECOND);
      const measured = row.time(4, "the service time", MICROSECOND);
      return { target: "0", write: row.isWrite(0), ...extentIn(row), time, measured };
    };
  },
};

export const disksimAscii: TraceFormat = {
  name: "DiskSim ascii",
  level: "block",
  closedLoop: false,
  recognises: (cells) =>
    cells.length === ASCII_COLUMNS.length && cells.slice(0, 4).every(isNumber) && HEXADECIMAL.test(cells[4] ?? ""),
  open: () => (row) => {
    row.expect(ASCII_COLUMNS);
    const flags = row.text(4);
    if (!HEXADECIMAL.test(flags)) {
      refuse(row.place, `the flags are ${quote(flags)}`, "write a hexadecimal number, such as 1 to read or 0 to write");
    }
    const write = Number.parseInt(flags.slice(-1), 16) % 2 === 0;
    const time = row.time(0, "the time", SECOND / 1000);
    return { target: String(row.whole(1, "the device")), write, ...extentIn(row), time };
  },
};
