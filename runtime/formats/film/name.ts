import { parse } from "node:path";
import type { Place } from "../../support/problem.ts";
import { refuse } from "../../support/problem.ts";
import { quote } from "../../support/wording.ts";

const MAX_NAME_LENGTH = 60;
/** A name is one word in a script, part of a key in an ini file, and never a path. */
const NAME = /^[\p{L}\d_][\p{L}\p{M}\d_.-]*$/u;

export const filmNameAfter = (file: string): string => filmNameFor(parse(file).name);

export function filmNameFor(title: string): string {
  const word = title.replace(/[^\p{L}\p{M}\d_-]+/gu, "_");
  return word.slice(0, MAX_NAME_LENGTH).replace(/^[_-]+|_+$/g, "") || "film";
}

export function readFilmName(name: string, place: Place): string {
  if (NAME.test(name) && name.length <= MAX_NAME_LENGTH) return name;
  const advice = `use up to ${MAX_NAME_LENGTH} letters, digits, "_", "-" or ".", and choose the folder with --out`;
  return refuse(place, `${quote(name)} cannot name a film`, advice);
}
