import type { FilmSpec } from "../../../machines/media/film-spec.ts";
import { parseNumber } from "../../support/number.ts";
import { type Place, refuse } from "../../support/problem.ts";
import { streamLines } from "../../support/text.ts";
import { foldCase, quote } from "../../support/wording.ts";
import { BLOCKS_HEADER, SEQUENCE_MARK } from "./film-files.ts";

/** NAME.blocks: a film's real block sizes. `count` is how many its .inf file announces at `from`. */
export async function readBlocksFile(
  file: string,
  count: number,
  from: Place,
): Promise<Pick<FilmSpec, "sizes" | "isSequence">> {
  const sizes = new Float64Array(count);
  let found = 0;
  let line = 0;
  let [hasHeader, isSequence] = [false, false];
  for await (const batch of streamLines(file, from)) {
    for (const text of batch) {
      line++;
      hasHeader ||= isHeader(text);
      isSequence ||= text.includes("#") && foldCase(text).trim() === SEQUENCE_MARK;
      const value = (text.includes("#") ? text.slice(0, text.indexOf("#")) : text).trim();
      if (value === "") continue;
      const bits = parseNumber(value);
      if (!hasHeader) {
        if (bits === undefined) continue;
        refuse({ file, line }, `the sizes do not follow the line "${BLOCKS_HEADER}"`, "import the film again");
      }
      if (bits === undefined || bits < 0 || !Number.isSafeInteger(bits)) {
        refuse({ file, line }, `${quote(value)} is not a block size`, "write one whole number of bits a line");
      }
      if (found < count) sizes[found] = bits;
      found++;
    }
  }
  if (found !== count) {
    refuse(from, `the film has ${count} blocks, but ${file} lists ${found}`, "import it again, or correct the count");
  }
  return { sizes: { kind: "listed", bits: sizes }, ...(isSequence && { isSequence }) };
}

const isHeader = (text: string): boolean =>
  `${foldCase(text).trim()} `.replace(/\s+/g, " ").startsWith(`${BLOCKS_HEADER} `);
