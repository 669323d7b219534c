import { parseNumber } from "../../../support/number.ts";
import { isFrameType, isMissing, isNumber } from "../../table/cells.ts";
import { isMediaType } from "../probed-tracks.ts";

type Column = readonly string[];

export const isFlags = (cell: string): boolean => /^[K_][D_][C_]?$/i.test(cell);

/** Reordered times still rise over so many rows. */
const REORDERING = 16;
const MAX_STREAMS = 64;
/** From ffprobe 6.1 on, four crop columns push a whole frame's pixel format to here or beyond. */
const PIXEL_FORMAT_WITH_CROP = 19;

/**
 * ffprobe's CSV has no header, and its columns vary with the version and the entries asked for. But they always come
 * in one order, so those that matter can be told from their values. Undefined if the size cannot.
 */
export function nameColumns(rows: readonly Column[], section: string | undefined): (string | undefined)[] | undefined {
  const width = Math.max(0, ...rows.map((row) => row.length));
  const columns = Array.from({ length: width }, (_, at) => rows.map((row) => row[at] ?? ""));
  const where = (test: (column: Column) => boolean) => columns.flatMap((column, at) => (test(column) ? [at] : []));

  const [media] = where(mostly(isMediaType));
  const [flags] = where(mostly(isFlags));
  const [type] = where(mostly(isFrameType));
  const [firstWord = width] = where(mostly((cell) => !isNumber(cell) && !isMissing(cell) && !isMediaType(cell)));
  const times = where(isTime).filter((at) => at < firstWord);
  const candidates = where(mostly(isNumber)).filter((at) => at > (times.at(-1) ?? -1) && at < firstWord);
  const size = sizeInWholeRecord(firstWord, flags, type) ?? onlySize(candidates, columns);
  if (size === undefined) return undefined;

  // Before the times come the stream's index and, in frames, the key flag.
  const leading = where(isSmall).filter((at) => at < (times[0] ?? size) && at <= (media ?? -1) + 2);
  const ofFrames = section === "frame" || type !== undefined;
  const key = ofFrames ? leading.findLast((at) => isKeyFlag(columns[at] ?? [], columns[type ?? -1])) : undefined;
  const stream = leading.find((at) => at === (media ?? -1) + 1 && at !== key && !isRising(columns[at] ?? []));
  // A duration is a time too, but does not rise.
  const [pts, dts] = times.filter((at) => !isDuration(columns[at] ?? []));

  const found = { media_type: media, stream_index: stream, key_frame: key, pts_time: pts, dts_time: dts, size, flags };
  const names = new Map(Object.entries({ ...found, pict_type: type }).map(([name, at]) => [at, name]));
  return columns.map((_, at) => names.get(at));
}

/** `-show_packets` ends in size, position, flags; `-show_frames` has size, width, height before the pixel format. */
function sizeInWholeRecord(firstWord: number, flags: number | undefined, type: number | undefined): number | undefined {
  if (flags !== undefined && flags >= 10) return flags - 2;
  if (type !== firstWord + 2 || firstWord < 15) return undefined;
  return firstWord - (firstWord >= PIXEL_FORMAT_WITH_CROP ? 7 : 3);
}

/** Flags are small, positions and ticks rise, and durations and dimensions stay the same. */
function onlySize(candidates: readonly number[], columns: readonly Column[]): number | undefined {
  let left = candidates;
  for (const isOther of [isFlag, isRising, isSmall, isSteady]) {
    const rest = left.filter((at) => !isOther(columns[at] ?? []));
    if (rest.length > 0) left = rest;
  }
  return left.length === 1 ? left[0] : undefined;
}

const mostly = (test: (cell: string) => boolean) => (column: Column) => column.filter(test).length > column.length / 2;

const numbersIn = (column: Column): number[] => column.flatMap((cell) => parseNumber(cell) ?? []);

function isTime(column: Column): boolean {
  const numbers = column.filter(isNumber);
  return mostly((cell) => /[.,]\d+$|e-/i.test(cell))(numbers);
}

function isRising(column: Column): boolean {
  const numbers = numbersIn(column);
  const lag = Math.min(REORDERING, Math.ceil(numbers.length / 2));
  return numbers.length > 1 && numbers.slice(lag).every((value, at) => value > (numbers[at] ?? value));
}

/** Even variable durations are short, and repeat. */
function isDuration(column: Column): boolean {
  const numbers = numbersIn(column);
  return (
    numbers.length > 1 && !isRising(column) && new Set(numbers).size <= numbers.length / 2 && Math.max(...numbers) < 1
  );
}

const isFlag = (column: Column): boolean => column.every((cell) => cell === "0" || cell === "1");

const isSmall = (column: Column): boolean => column.every((cell) => /^\d+$/.test(cell) && Number(cell) < MAX_STREAMS);

/** Rounded durations alternate between two neighbouring values. */
function isSteady(column: Column): boolean {
  const numbers = numbersIn(column);
  return Math.max(...numbers) - Math.min(...numbers) <= 1;
}

/** Only I-frames are key frames, which tells the flag from the index of stream 1. */
const isKeyFlag = (column: Column, types: Column | undefined): boolean =>
  isFlag(column) &&
  column.includes("1") &&
  column.every((cell, row) => cell === "0" || /^[I?]/i.test(types?.[row] ?? "I"));
