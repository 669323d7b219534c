import { SECOND } from "../../../../machines/core/units.ts";
import { SECTOR_BITS } from "../../../../machines/protocol/io.ts";
import type { TraceFormat } from "./format.ts";
import { BYTE, isDirection } from "./row.ts";

const COLUMNS = ["unit", "sector", "bytes", "r or w", "seconds"];

/** The Storage Performance Council's format, which allows further columns of any meaning. */
export const spc: TraceFormat = {
  name: "SPC",
  level: "block",
  closedLoop: false,
  recognises: (cells) => cells.length >= COLUMNS.length && isDirection(cells[3]) && /^\d/.test(cells[1] ?? ""),
  open() {
    let columns: readonly string[] | undefined;
    return (row) => {
      // A decimal comma between commas would otherwise pass for a further column.
      columns ??= [...COLUMNS, ...row.cells.slice(COLUMNS.length).map(() => "a further column")];
      row.expect(columns);
      return {
        target: String(row.whole(0, "the unit")),
        offset: row.whole(1, "the sector") * SECTOR_BITS,
        length: row.whole(2, "the size") * BYTE,
        write: row.isWrite(3),
        time: row.time(4, "the time", SECOND),
      };
    };
  },
};
