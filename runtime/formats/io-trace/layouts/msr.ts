import type { Nanos } from "../../../../machines/core/units.ts";
import { refuse } from "../../../support/problem.ts";
import { LONGEST_RUN } from "../../../support/quantity.ts";
import { foldCase } from "../../../support/wording.ts";
import type { TraceFormat } from "./format.ts";
import { BYTE, type Row } from "./row.ts";

const COLUMNS = ["time", "host", "disk", "Read or Write", "offset", "size", "response"];
const TICK: Nanos = 100;
/** What a spreadsheet keeps of a number. Of an 18-digit time, that is steps of 0.1 ms. */
const FEWEST_DIGITS = 15;

/** Windows counts ticks from 1601, which takes more digits than a double has. */
function ticksIn(row: Row): bigint {
  const cell = row.text(0);
  const [, digits] = /^(\d{1,20})(?:[.,]0+)?$/.exec(cell) ?? [];
  if (digits) return BigInt(digits);
  const [, first, rest = "", exponent] = /^(\d)(?:[.,](\d+))?e\+?(1[5-9])$/i.exec(cell) ?? [];
  if (first === undefined) return BigInt(row.whole(0, "the time"));
  if (1 + rest.length < FEWEST_DIGITS) {
    refuse(
      row.place,
      `the time ${cell} has lost its last digits`,
      "use the trace as it was before a spreadsheet saved it",
    );
  }
  return BigInt(first + rest.padEnd(Number(exponent), "0").slice(0, Number(exponent)));
}

/** Microsoft Research Cambridge's block traces. Times count from the first line's. */
export const msrCambridge: TraceFormat = {
  name: "MSR Cambridge",
  level: "block",
  closedLoop: false,
  recognises: (cells) => cells.length === COLUMNS.length && /^(?:read|write)$/i.test(cells[3] ?? ""),
  open() {
    let origin: bigint | undefined;
    return (row) => {
      row.expect(COLUMNS);
      const ticks = ticksIn(row);
      origin ??= ticks;
      const time = Number(ticks - origin) * TICK;
      if (Math.abs(time) > LONGEST_RUN) {
        refuse(row.place, "the time is more than 100 days from the first line's", "check both, or split the trace");
      }
      return {
        target: `${foldCase(row.text(1))}_${row.whole(2, "the disk")}`,
        write: row.isWrite(3),
        offset: row.whole(4, "the offset") * BYTE,
        length: row.whole(5, "the size") * BYTE,
        time,
        measured: row.time(6, "the response time", TICK),
      };
    };
  },
};
