import { dirname, resolve } from "node:path";
import type { Findings } from "../../support/findings.ts";
import { locate, shortPath } from "../../support/paths.ts";
import { type Place, refuse } from "../../support/problem.ts";
import { indexOutsideQuotes, unquote } from "../../support/quotes.ts";
import { type Line, readLines } from "../../support/text.ts";
import { quote } from "../../support/wording.ts";
import { logicalLines, numbered } from "./lines.ts";

/** One `key = value`. The value stays text until a parameter asks for it, so a study can substitute into it. */
export interface Entry {
  readonly key: string;
  readonly value: string;
  readonly place: Place;
  /** What a path in the value is relative to. */
  readonly folder: string;
  readonly section?: string;
}

/** A heading and the entries under it, as written. A heading may come more than once. */
export interface Passage {
  readonly heading: string;
  readonly entries: Entry[];
}

const MAX_INCLUDE_DEPTH = 16;
const MAX_INCLUDES = 1000;
const MAX_KEY_LENGTH = 500;

/** An ini file, or the `given` lines in its place, and all it includes. Entries above the first heading are general. */
export function readPassages(file: string, from: Place, findings: Findings, given?: readonly string[]): Passage[] {
  const passages: Passage[] = [];
  let includes = 0;

  function readFile(file: string, from: Place, heading: string, including: readonly string[]): void {
    const lines = logicalLines(given && including.length === 0 ? numbered(given, file) : readLines(file, from));
    const folder = resolve(dirname(file));
    let passage = open(heading);

    for (const [index, line] of lines.entries()) {
      const included = /^include\s+([^=\s].*)$/is.exec(line.text)?.[1];
      findings.attempt(() => {
        if (line.text.startsWith("[")) passage = open(readHeading(line));
        else if (included !== undefined) {
          include(locate(folder, unquote(included)), line.place, passage.heading, [...including, resolve(file)]);
          passage = open(passage.heading);
        } else if (index === 0 && isTitle(line, lines[1])) findings.passOverTitle(line.place);
        else passage.entries.push(readEntry(line, folder));
      });
    }
  }

  function include(path: string, place: Place, heading: string, including: readonly string[]): void {
    if (including.includes(path)) refuse(place, `${shortPath(path)} includes itself`, "remove this include");
    if (including.length > MAX_INCLUDE_DEPTH) refuse(place, "includes are more than 16 deep", "flatten them");
    if (++includes > MAX_INCLUDES) refuse(place, "there are more than 1,000 includes", "join some of the files");
    readFile(shortPath(path), place, heading, including);
  }

  function open(heading: string): Passage {
    const passage = { heading, entries: [] };
    passages.push(passage);
    return passage;
  }

  readFile(file, from, "General", []);
  return passages;
}

/** Splits `key = value`, from a file or from `--set`. */
export function readEntry({ text, place }: Line, folder: string): Entry {
  const equals = indexOutsideQuotes(text, "=");
  const key = text.slice(0, Math.max(0, equals)).trim();
  if (key.length > MAX_KEY_LENGTH) refuse(place, `${quote(key)} is too long for a key`, "write KEY = VALUE");
  if (key === "") refuse(place, `${quote(text)} is not a setting`, "write KEY = VALUE");
  return { key, value: text.slice(equals + 1).trim(), place, folder };
}

function readHeading({ text, place }: Line): string {
  const heading = /^\[([^[\]]*)\]$/.exec(text)?.[1]?.trim().replace(/\s+/g, " ");
  return heading || refuse(place, `${quote(text)} is not a section heading`, "write [General] or [Config NAME]");
}

/** Above a heading any words are a title. Above a setting, a number suggests a setting that lacks its `=`. */
const isTitle = ({ text }: Line, next: Line | undefined): boolean =>
  next !== undefined && !text.includes("=") && (next.text.startsWith("[") || !/[\d.]/.test(text));
