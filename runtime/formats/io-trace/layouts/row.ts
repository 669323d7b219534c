import type { Nanos } from "../../../../machines/core/units.ts";
import { readCount, readNumber } from "../../../support/number.ts";
import { type Place, refuse } from "../../../support/problem.ts";
import { LONGEST_RUN } from "../../../support/quantity.ts";
import { plural } from "../../../support/show.ts";
import { quote } from "../../../support/wording.ts";

export const BYTE = 8;
export const MICROSECOND: Nanos = 1e3;

export const TOO_LATE = "keep it within 100 days, or give its unit, as with --time-unit ns";

export const isDirection = (cell = ""): boolean => /^(?:r|w|read|write)$/i.test(cell);

/** One line's cells, read by position. `what` names a cell in messages. */
export class Row {
  readonly cells: readonly string[];
  readonly place: Place;

  constructor(cells: readonly string[], place: Place) {
    this.cells = cells;
    this.place = place;
  }

  text(column: number): string {
    return this.cells[column] ?? "";
  }

  expect(columns: readonly string[]): void {
    if (this.cells.length === columns.length) return;
    const what = `this line has ${plural(this.cells.length, "column")}, not ${columns.length}`;
    refuse(this.place, what, `write ${columns.join(", ")}`);
  }

  isWrite(column: number): boolean {
    const cell = this.text(column);
    if (!isDirection(cell)) refuse(this.place, `the operation is ${quote(cell)}`, "write R or W");
    return /^w/i.test(cell);
  }

  whole(column: number, what: string): number {
    return readCount(this.text(column), this.place, what);
  }

  time(column: number, what: string, unit: Nanos): Nanos {
    const time = Math.round(readNumber(this.text(column), this.place, what) * unit);
    if (time >= 0 && time <= LONGEST_RUN) return time;
    return refuse(
      this.place,
      `${what} is ${quote(this.text(column))}`,
      time < 0 ? "keep it between 0 and 100 days" : TOO_LATE,
    );
  }
}
