import type { Place } from "./problem.ts";
import { type Line, readLines } from "./text.ts";

/** A `#` inside a word or quotes belongs to a film's name, as in `take#2`. */
const QUOTES_OR_COMMENT = /"[^"]*"|(?<![^\s;])#.*|^\s*(?:;|\/\/).*/gs;

/** The lines of a script or film list that say something, trimmed and without their comments. */
export function readStatements(file: string, from: Place): Line[] {
  return readLines(file, from)
    .map(({ text, place }) => ({ text: withoutComment(text), place }))
    .filter(({ text }) => text !== "");
}

function withoutComment(text: string): string {
  const kept = text.replace(QUOTES_OR_COMMENT, (found) => (found.startsWith('"') ? found : ""));
  // Spreadsheets pad short rows with separators.
  return kept.replace(/(?<![\s;])[\s;]+$/, "").trim();
}
