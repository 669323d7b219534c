import { remembered } from "../../../machines/core/containers/remembered.ts";
import { sumOf } from "../../../machines/core/sum.ts";
import type { MeasuredLengths } from "../../../machines/network/shared/parameters.ts";
import { readNumber } from "../../support/number.ts";
import type { Place } from "../../support/problem.ts";
import { refuse } from "../../support/problem.ts";
import { readLines } from "../../support/text.ts";
import { quote } from "../../support/wording.ts";

/** The analysis works through every length, so near ones are joined. */
const CELLS_PER_DOUBLING = 16;
const MOST_BYTES = 1e6;

/** Lines of a length in bytes, and perhaps how often it occurred. A title or a header may stand above them. */
export function readPacketLengths(file: string, from: Place): MeasuredLengths {
  const cells = new Map<number, { bits: number; count: number }>();
  for (const { text, place } of readLines(file, from)) {
    const words = text
      .replace(/#.*/, "")
      .trim()
      .split(/\s*[;\t]\s*|,\s+|\s+|,(?=[^;\s]*$)(?<!\s\d*,)/)
      .filter(Boolean);
    if (words.length === 0 || (cells.size === 0 && !/^"?[\d.]/.test(words[0] ?? ""))) continue;
    const [bytes = 0, count = 1, ...more] = words.map((word) =>
      readNumber(word.replaceAll('"', ""), place, "the value"),
    );
    if (more.length > 0 || !(bytes >= 1 && bytes <= MOST_BYTES && count >= 0))
      refuse(place, `${quote(text)} is not a packet length`, "give 1 to 1,000,000 bytes, and perhaps a count");
    const cell = remembered(cells, Math.round(CELLS_PER_DOUBLING * Math.log2(bytes)), () => ({ bits: 0, count: 0 }));
    cell.bits += 8 * bytes * count;
    cell.count += count;
  }
  const used = [...cells.values()].filter(({ count }) => count > 0);
  if (used.length === 0) refuse(from, `${file} holds no packet lengths`, "put a length in bytes on each line");
  return used.map(({ bits, count }) => ({
    bits: Math.round(bits / count),
    share: count / sumOf(used, (cell) => cell.count),
  }));
}
