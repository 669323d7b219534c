import { isNumber, splitCells } from "../../table/cells.ts";
import type { Head, Row } from "../../table/head.ts";
import { wordsOf } from "../../table/names.ts";
import type { Unit } from "../frames.ts";

/** A line that names the columns. Each name is reduced to its words: `Size[Bit]` is `size bit`. */
export interface Header {
  readonly names: readonly string[];
  readonly row: Row;
}

/** What columns are called, the likelier names first. */
export const NAMES = {
  size: [/size|gr(?:ö|oe)(?:ß|ss)e/, /\b(?:bits|bytes?)\b/, /length|\blen\b/],
  time: [/\b(?:pts|dts|best effort timestamp) time/, /time(?! ?code)|zeit/, /^(?:[pd]?ts|t|ms|s|sec|seconds)\b/],
  /** The time from one frame to the next. */
  gap: [
    /\b(?:to|until|till) ?next|(?:since|from) (?:last|prev)|\b(?:gap|delta|dt|interval|inter ?arrival)\b/,
    /duration time|duration (?:in )?[mµu]?s/,
  ],
  type: [/(?:pict|picture|frame|slice) ?type/, /^type?\b/],
  key: [/\bkey|^flags$/],
};

const OTHER_NAMES = /frame|num|\bn[or]?\b|index|\bid\b|psnr|packets/;

/** The lowest line above the data that has a name for each column, a size among them. */
export function findHeader({ preamble, rows, width }: Head): Header | undefined {
  for (const row of preamble.toReversed()) {
    const text = row.text.replace(/^(?:[#%]+|\/[/*])\s*(?:(?:columns|fields|format)\s*:)?|\*\/$/gi, "").trim();
    for (const cells of waysToSplit(text)) {
      const names = cells.map(wordsOf);
      const fits = names.length === width || (names.length > width && /psnr|vqm/.test(names[width] ?? ""));
      const size = findColumn(names, NAMES.size);
      if (!fits || size === undefined || names.filter(isKnown).length < Math.min(2, width / 2)) continue;
      if (rows.some(({ cells }) => isNumber(cells[size] ?? ""))) return { names, row };
    }
  }
  return undefined;
}

/** A header in a comment often has another separator than the data, and a name may hold spaces. */
function waysToSplit(text: string): string[][] {
  // Only a # that begins a line is a comment here: "Frame #" is a name.
  const line = text.replaceAll("#", " no ").trim();
  const phrase = /(?:(?:frame|picture)\s+(?=no\b|nr\b|number))?[^\s[(]+(?:\s*[[(][^\])]*[\])]|\s+(?:in\s+\S+))?/gi;
  const joined = line.replace(/\b(frame|picture)\s+(type|size|length|time)\b/gi, "$1_$2");
  return [
    ...(["|", ";", ","] as const).filter((mark) => line.includes(mark)).map((mark) => splitCells(line, mark)),
    line.split(/\s*\t\s*/),
    line.split(/\s{2,}|\t/),
    line.match(phrase) ?? [],
    joined.match(phrase) ?? [],
  ];
}

const isKnown = (name: string): boolean =>
  [OTHER_NAMES, ...Object.values(NAMES).flat()].some((known) => known.test(name));

export function findColumn(names: readonly string[], patterns: readonly RegExp[]): number | undefined {
  return patterns.map((pattern) => names.findIndex((name) => pattern.test(name))).find((column) => column >= 0);
}

export function unitIn(words: string): Unit | undefined {
  if (/\b(?:size)?(?:bytes?|octets?)\b|^pkt size$/.test(words)) return "bytes";
  return /\b(?:size)?bits?\b/.test(words) ? "bits" : undefined;
}
