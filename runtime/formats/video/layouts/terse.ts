import { parseNumber } from "../../../support/number.ts";
import { columnOf, type Head, shapeOf } from "../../table/head.ts";
import { givenUnit } from "../source.ts";
import type { Layout } from "../trace/layout.ts";
import { tableReader } from "../trace/table.ts";

const MAX_PSNR = 100;

/** A size, alone or before PSNRs. */
export const terse: Layout = {
  name: "terse",
  open(head, source) {
    const [first] = head.rows;
    if (!first || !/^number(?: number)*$/.test(shapeOf(head)) || !beginsWithSizes(head)) return undefined;
    return tableReader(head, { size: 0, unit: givenUnit(source, first.place, { timed: false }) });
  },
};

/** Keeps a frame number or a time in the first column from being taken for the size. */
function beginsWithSizes({ rows, width }: Head): boolean {
  if (width === 1) return true;
  const numbers = (column: number) => columnOf(rows, column).map((cell) => parseNumber(cell) ?? 0);
  const counts = rows.length > 1 && numbers(0).every((value, at, all) => at === 0 || value - 1 === all[at - 1]);
  const aboveAnyPsnr = [1, width - 1].flatMap(numbers).filter((value) => value > MAX_PSNR);
  return !counts && aboveAnyPsnr.length <= rows.length / 4;
}
