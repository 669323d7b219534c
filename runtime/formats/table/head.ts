import type { Place } from "../../support/problem.ts";
import { isComment, isFrameType, isMissing, isNumber, type Separator, separatorOf, splitCells } from "./cells.ts";

export interface Row {
  readonly text: string;
  readonly cells: readonly string[];
  readonly place: Required<Place>;
}

/** The beginning of a trace, from which its layout is recognised. */
export interface Head {
  /** All that are not blank. */
  readonly lines: readonly Row[];
  /** Titles, comments and headers above the first row of data. */
  readonly preamble: readonly Row[];
  /** The first row of data and the rows below it. */
  readonly rows: readonly Row[];
  readonly separator: Separator;
  readonly split: (text: string) => string[];
  /** How many cells most rows have. */
  readonly width: number;
}

/** No row of a table is this long, but JSON on one line is. */
const MAX_ROW_LENGTH = 2000;

export function readHead(untrimmed: readonly string[], file: string): Head {
  const texts = untrimmed.map((text) => text.trim().slice(0, MAX_ROW_LENGTH));
  const withData = texts.filter((text) => /\d/.test(text) && !isComment(text));
  const separator = commonest(withData.map(separatorOf)) ?? " ";
  const doubled = commonest(withData.map((text) => isDoubled(splitCells(text, separator))));
  const split = (text: string) => (doubled ? splitCells(text, separator).filter(Boolean) : splitCells(text, separator));
  const lines = texts
    .map((text, index) => ({ text, cells: split(text), place: { file, line: index + 1 } }))
    .filter(({ cells }) => cells.length > 0);
  const uncommented = lines.filter(({ text }) => !isComment(text));
  const width = commonest(uncommented.filter(hasNumber).map(({ cells }) => cells.length)) ?? 0;
  const firstLine = uncommented.find((row) => isData(row, width))?.place.line ?? Number.POSITIVE_INFINITY;
  return {
    lines,
    preamble: lines.filter(({ place }) => place.line < firstLine),
    rows: uncommented.filter(({ place }) => place.line >= firstLine),
    separator,
    split,
    width,
  };
}

/** Columns that were two tabs apart come back from a spreadsheet with an empty one between them. */
const isDoubled = (cells: readonly string[]): boolean =>
  cells.length > 1 && cells.every((cell, at) => at % 2 === 0 || cell === "");

const hasNumber = ({ cells }: Row): boolean => cells.some(isNumber);

/** A damaged first row must count as data and be refused, not be dropped as a title. */
function isData(row: Row, width: number): boolean {
  const { cells } = row;
  if (width === 1 && cells.length === 1) return /^[-+]?\d/.test(row.text) || hasNumber(row);
  const values = cells.filter((cell) => isNumber(cell) || isFrameType(cell) || isMissing(cell)).length;
  const enough = cells.length === width ? Math.min(2, width / 2) : (cells.length + 1) / 2;
  return hasNumber(row) && values >= enough;
}

/** A tie goes to the later value, since titles come first. */
export function commonest<Value>(values: readonly Value[]): Value | undefined {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => a - b).at(-1)?.[0];
}

/** The commonest kinds of cell in a row, such as `number type number`. */
export function shapeOf({ rows }: Head): string {
  const kindOf = (cell: string) => (isNumber(cell) || isMissing(cell) ? "number" : isFrameType(cell) ? "type" : "word");
  return commonest(rows.map(({ cells }) => cells.map(kindOf).join(" "))) ?? "";
}

export const columnOf = (rows: readonly Row[], column: number): string[] =>
  rows.map(({ cells }) => cells[column] ?? "");
