import { SECTOR_BITS } from "../../../../machines/protocol/io.ts";
import type { TraceFormat } from "./format.ts";
import { isDirection, MICROSECOND } from "./row.ts";

const MEASURED_COLUMNS = ["R or W", "tag", "sector", "count", "service µs", "gap µs"];
/** The traces that DiskSim is validated with: one request at a time, timed on a real drive. */
export const disksimMeasured: TraceFormat = {
  name: "DiskSim measured",
  id: "disksim-measured",
  level: "block",
  closedLoop: true,
  recognises: (cells) => cells.length === MEASURED_COLUMNS.length && isDirection(cells[0]),
  open({ time: unit = MICROSECOND, offset: offsetUnit = SECTOR_BITS, size: sizeUnit = SECTOR_BITS }) {
    let gap = 0;
    return (row) => {
      row.expect(MEASURED_COLUMNS);
      // A line's gap comes after its own request.
      const time = gap;
      gap = row.time(5, "the gap", unit);
      const measured = row.time(4, "the service time", unit);
      return {
        target: "0",
        write: row.isWrite(0),
        offset: row.whole(2, "the sector") * offsetUnit,
        length: row.whole(3, "the count") * sizeUnit,
        time,
        measured,
      };
    };
  },
};
