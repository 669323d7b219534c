import type { Findings } from "../../support/findings.ts";
import { readNumber } from "../../support/number.ts";
import { type Place, refuse } from "../../support/problem.ts";
import { readLines } from "../../support/text.ts";

/** What an .inf file says, each value checked alone. */
export interface FilmInfo {
  readonly bitRate: number;
  readonly bits: number;
  readonly frameRate: number;
  readonly frames: number;
  readonly blocks: number;
  readonly framesPerBlock: number;
  readonly cellBitRate: number;
  /** As written, not normalised. Undefined for a constant rate. */
  readonly cells: readonly number[] | undefined;
  readonly places: { readonly totals: Place; readonly blocks: Place; readonly cells: Place };
}

interface Row {
  readonly value: string;
  /** What follows `#=`. */
  readonly label: string | undefined;
  readonly place: Place;
}

const LARGEST = Number.MAX_SAFE_INTEGER;

const above = (low: number) => ({ fits: (n: number) => n > low && n <= LARGEST, range: `above ${low} and below 9e15` });
const from = (low: number) => ({ fits: (n: number) => n >= low && n <= LARGEST, range: `from ${low} to 9e15` });
const whole = (low: number, high: number) => ({
  fits: (n: number) => Number.isInteger(n) && n >= low && n <= high,
  range: `that is whole, from ${low} to ${high.toLocaleString("en")}`,
});

const FIELDS = [
  { label: "bitrate", what: "the bit rate", ...above(0) },
  { label: "bitsize", what: "the size in bits", ...above(0) },
  { label: "framerate", what: "the frame rate", ...above(0) },
  { label: "framesize", what: "the number of frames", ...whole(1, 1e12) },
  { label: "blocksize", what: "the number of blocks", ...whole(1, 20e6) },
  { label: "frame per data block", what: "the number of frames in a block", ...above(0) },
  { label: "num_cells", what: "the number of cells", ...whole(0, 1e6) },
  { label: "bit rate per cell", what: "the width of a cell", ...from(0) },
  { label: "cellv[] exists", what: "the flag for whether cells follow", ...whole(0, 1) },
];
const CELL = { what: "a cell's share", ...from(0) };

/** Undefined if a value is wrong, which `findings` then holds. */
export function readInfFile(file: string, origin: Place, findings: Findings): FilmInfo | undefined {
  const rows = readRows(file, origin, findings);
  const header = FIELDS.map((_, position) => fieldRow(rows, position, file));
  const cellRows = rows.slice(FIELDS.length).flatMap(splitCells);
  const read = (row: Row, field: typeof CELL) => findings.attempt(() => readField(row, field));
  const values = header.map((row, position) => read(row, FIELDS[position] ?? CELL));
  const cells = cellRows.map((row) => read(row, CELL));
  if (!values.every(isRead) || !cells.every(isRead)) return undefined;

  const [bitRate = 0, bits = 0, frameRate = 0, frames = 0, blocks = 0, framesPerBlock = 0] = values;
  const [cellCount = 0, cellBitRate = 0, hasCells] = values.slice(6);
  const placeOf = (position: number) => header[position]?.place ?? { file };
  const surplus = cellRows.find((_, cell) => cell >= cellCount);
  if (hasCells && surplus) refuse(surplus.place, `there are more than ${cellCount} cells`, "raise num_cells");
  if (hasCells && cellBitRate === 0) refuse(placeOf(7), "the width of a cell is 0", "give it in bits a second");
  if (!hasCells && cells.some((share) => share > 0)) {
    findings.warn(placeOf(8), "the cells are not used, as this flag is 0", "set it to 1, or remove them");
  }
  const places = { totals: placeOf(1), blocks: placeOf(4), cells: placeOf(8) };
  return {
    bitRate,
    bits,
    frameRate,
    frames,
    blocks,
    framesPerBlock,
    cellBitRate,
    cells: hasCells ? cells : undefined,
    places,
  };
}

const isRead = (value: number | undefined): value is number => value !== undefined;

function readRows(file: string, origin: Place, findings: Findings): Row[] {
  const rows = readLines(file, origin).flatMap(({ text, place }) => {
    const hash = text.includes("#") ? text.indexOf("#") : text.length;
    const value = text.slice(0, hash).replaceAll(";", " ").trim();
    const label = /^#\s*=(.*)/s.exec(text.slice(hash))?.[1]?.trim().toLowerCase();
    return value === "" ? [] : [{ value, label, place }];
  });
  // A printed histogram ends in dots that stand for its empty cells.
  if (/^(\.{3,}|…)$/.test(rows.at(-1)?.value ?? "")) rows.pop();
  const [first] = rows;
  if (first === undefined || first.label !== undefined || !/^\p{L}.*[\s:]|^\p{L}{4}/u.test(first.value)) return rows;
  findings.passOverTitle(first.place);
  return rows.slice(1);
}

/** Values count by position. Labels serve only to catch a missing line, which would shift all that follows. */
function fieldRow(rows: readonly Row[], position: number, file: string): Row {
  const { label, what } = FIELDS[position] ?? { label: "", what: "" };
  const row = rows[position];
  const advice = `add a line "VALUE #= ${label}"`;
  if (row === undefined) refuse(rows.at(-1)?.place ?? { file, line: 1 }, `the file ends before ${what}`, advice);
  const isOfNext = row.label !== undefined && row.label === FIELDS[position + 1]?.label;
  if (isOfNext && !rows.some((other) => other.label === label))
    refuse(row.place, `${what} is missing`, `${advice} above`);
  return row;
}

const splitCells = (row: Row): Row[] => row.value.split(/\s+/).map((value) => ({ ...row, value }));

function readField({ value, place }: Row, { what, fits, range }: typeof CELL): number {
  const number = readNumber(value, place, what);
  return fits(number) ? number : refuse(place, `${what} is ${value}`, `give a number ${range}`);
}
