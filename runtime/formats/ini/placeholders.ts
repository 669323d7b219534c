import { refuse } from "../../support/problem.ts";
import { indexOutsideQuotes, unquote } from "../../support/quotes.ts";
import type { Entry } from "./syntax.ts";

export const REPETITION = "repetition";

/** One `${…}` in a value. */
export interface Placeholder {
  /** A variable with no name goes by its entry's key. */
  readonly name: string;
  /** The values, where it defines the variable and does not just use it. */
  readonly definition: string | undefined;
  readonly start: number;
  readonly end: number;
}

export const hasPlaceholder = ({ value }: Entry): boolean => value.includes("${");

export function placeholdersIn({ key, value, place }: Entry): Placeholder[] {
  const found: Placeholder[] = [];
  let unnamed = 0;
  for (let start = value.indexOf("${"); start >= 0; start = value.indexOf("${", found.at(-1)?.end)) {
    const length = indexOutsideQuotes(value.slice(start), "}");
    if (length < 0) refuse(place, `${key} has a study variable that is not closed`, "end it with }");
    const body = value.slice(start + 2, start + length).trim();
    if (body.includes("$")) refuse(place, `${key} has a variable inside a variable`, "relate the two by a constraint");
    const [, name, definition] = /^([a-z_]\w*)\s*(?:=(.*))?$/is.exec(body) ?? [];
    const span = { start, end: start + length + 1 };
    if (name !== undefined) found.push({ name, definition, ...span });
    else found.push({ name: ++unnamed === 1 ? key : `${key}#${unnamed}`, definition: body, ...span });
  }
  return found;
}

/** Puts in the variables' values as text, so that a unit may follow the brace. */
export function substitute(entry: Entry, variables: Readonly<Record<string, string>>): Entry {
  let { value } = entry;
  for (const { name, start, end } of placeholdersIn(entry).reverse()) {
    const text = Object.hasOwn(variables, name) ? variables[name] : undefined;
    if (text === undefined) refuse(entry.place, `the variable ${name} has no value`, "define it, or correct its name");
    const isWhole = start === 0 && end === entry.value.length;
    value = value.slice(0, start) + (isWhole ? text : unquote(text)) + value.slice(end);
  }
  return { ...entry, value };
}
