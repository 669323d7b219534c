import { parseNumber, readCount } from "../../support/number.ts";
import type { Place } from "../../support/problem.ts";

/** A space stands for any run of spaces and tabs. */
export type Separator = " " | "," | ";" | "|";

/** A spreadsheet's #DIV/0! or #N/A is a damaged cell, not a comment. */
const HASH = /#(?![A-Z/0]+[!?]|N\/A)/;
const COMMENT = new RegExp(`^"?(?:${HASH.source}|%|//|/\\*)`);

export const isComment = (text: string): boolean => COMMENT.test(text);

export const isNumber = (cell: string): boolean => parseNumber(cell.replace(",", ".")) !== undefined;

export const isFrameType = (cell: string): boolean => /^(?:IDR|S?[IP]|B[IP]?|PB|[DHSU?])(?:[-_]?frame)?$/i.test(cell);

export const isKeyType = (cell: string): boolean => /^(?:IDR|[IHK]|key)(?:[-_]?frame)?$/i.test(cell);

export const isMissing = (cell: string): boolean => /^(?:N\/A|nan|-?inf|-|)$/i.test(cell);

/** Commas separate cells unless each could be part of a number. */
export function separatorOf(text: string): Separator {
  const bare = text.replace(/"[^"]*"|#.*/g, "0");
  if (bare.includes(";")) return ";";
  if (bare.includes("|")) return "|";
  if (/\D,|,\D|,$/.test(bare)) return ",";
  return !/\s/.test(bare) && /[,.]\d+,|,\d+\./.test(bare) ? "," : " ";
}

/** Without quotes, padding, a closing comment, or the empty cells that end a spreadsheet's short rows. */
export function splitCells(text: string, separator: Separator): string[] {
  const comment = text.search(HASH);
  const row = comment <= 0 ? text : text.slice(0, comment).trim();
  const cells = row.includes('"') ? splitQuoted(row, separator) : splitPlain(row, separator);
  while (cells.at(-1) === "") cells.pop();
  return cells;
}

const splitPlain = (row: string, separator: Separator): string[] =>
  separator === " " ? row.split(/\s+/) : row.split(separator).map((cell) => cell.trim());

function splitQuoted(row: string, separator: Separator): string[] {
  const quoted: string[] = [];
  const masked = row.replace(/"([^"]*)"/g, (_, inner: string) => `\0${quoted.push(inner.trim()) - 1}\0`);
  return splitPlain(masked, separator).map((cell) => cell.replace(/\0(\d+)\0/g, (_, at) => quoted[Number(at)] ?? ""));
}

export const readFrameSize = (cell: string, place: Place): number => readCount(cell, place, "the frame's size");
