import { parseNumber, readNumber } from "../../../support/number.ts";
import { type Place, refuse } from "../../../support/problem.ts";
import { quote } from "../../../support/wording.ts";
import { isComment, isKeyType, isMissing, readFrameSize } from "../../table/cells.ts";
import { columnOf, type Head } from "../../table/head.ts";
import { BITS_PER, Frames, type Unit } from "../frames.ts";
import type { LineReader } from "./layout.ts";

/** Which cell of a row holds what, counting from 0. */
export interface Columns {
  readonly size: number;
  readonly unit: Unit;
  readonly type?: number | undefined;
  /** Holds 1 for a key frame. */
  readonly key?: number | undefined;
  readonly time?: { readonly column: number; readonly perSecond: number; readonly holdsGaps?: boolean } | undefined;
  readonly sendTimes?: boolean;
  /** Rows may differ in the columns that follow the size. */
  readonly ragged?: boolean;
}

/** Reads the layouts that have one row of cells a frame. */
export function tableReader(head: Head, columns: Columns): LineReader {
  const { size, unit, type, key, time, sendTimes } = columns;
  const frames = new Frames();
  const firstLine = head.rows[0]?.place.line ?? 0;
  const secondsIn = time && timeReader(head, time);
  // Between spaces, a missing cell shifts the later ones; between other separators it stays as an empty one.
  const fewest = head.separator === " " && !columns.ragged ? head.width : size + 1;
  const most = columns.ragged ? Number.POSITIVE_INFINITY : head.width;
  return {
    read(text, place) {
      if ((place.line ?? 0) < firstLine || isComment(text)) return;
      const cells = head.split(text);
      if (cells.length === 0) return;
      if (cells.length < fewest || cells.length > most) {
        const what = `${quote(text)} does not have the ${head.width} column${head.width === 1 ? "" : "s"} of the other rows`;
        refuse(place, what, "fix this line, or put # before it");
      }
      const isKey = key === undefined ? type !== undefined && isKeyType(cells[type] ?? "") : isSet(cells[key] ?? "");
      frames.add(readFrameSize(cells[size] ?? "", place) * BITS_PER[unit], secondsIn?.(cells, place), isKey);
    },
    finish: () => ({ frames, unit, sendTimes }),
  };
}

const isSet = (cell: string): boolean => /^(?:1$|true|yes|K)/i.test(cell);

function timeReader({ rows }: Head, { column, perSecond, holdsGaps }: NonNullable<Columns["time"]>) {
  // One time such as 0,040 settles that 1,040 in the same column is a decimal too.
  const decimalCommas = columnOf(rows, column).some((cell) => cell.includes(",") && parseNumber(cell) !== undefined);
  let elapsed = 0;
  return (cells: readonly string[], place: Place): number => {
    const cell = cells[column] ?? "";
    if (isMissing(cell)) return Number.NaN;
    const seconds = readNumber(decimalCommas ? cell.replace(",", ".") : cell, place, "the time") / perSecond;
    elapsed += seconds;
    return holdsGaps ? elapsed - seconds : seconds;
  };
}
