import { readNumber } from "../../support/number.ts";
import { refuse } from "../../support/problem.ts";
import { matchIgnoringCase, nearest, quote } from "../../support/wording.ts";
import type { Element } from "./xml.ts";

function oneOf<const Name extends string>(
  typed: string,
  names: readonly Name[],
  kind: string,
  { place }: Element,
  within: string,
): Name {
  const name = matchIgnoringCase(typed, names);
  if (name !== undefined) return name as Name;
  const near = nearest(typed, names);
  const advice = near ? `did you mean ${near}?` : names.length > 0 ? `choose from ${names.join(", ")}` : "leave it out";
  return refuse(place, `${within} takes no ${kind} ${quote(typed)}`, advice);
}

export const nameOf = <const Name extends string>(element: Element, names: readonly Name[], within: string): Name =>
  oneOf(element.name, names, "element", element, within);

export function childrenOf(element: Element): readonly Element[] {
  const text = element.text.trim();
  if (text !== "")
    refuse(element.place, `<${element.name}> holds the stray text ${quote(text)}`, "remove it, or make it a comment");
  return element.children;
}

/** An element's attributes under their proper names. `$Default` is the same as leaving one out. */
export function attributesOf<const Name extends string>(
  element: Element,
  names: readonly Name[],
): Partial<Record<Name, string>> {
  const values: Partial<Record<Name, string>> = {};
  for (const [typed, text] of Object.entries(element.attributes)) {
    if (/^(xmlns|xsi)(:|$)/.test(typed)) continue;
    const name = oneOf(typed, names, "attribute", element, `<${element.name}>`);
    const value = text.trim();
    if (value === "" || name in values)
      refuse(element.place, `${name} is ${value === "" ? "empty" : "given twice"}`, "give it one value");
    if (!/^\$default$/i.test(value)) values[name] = value;
  }
  return values;
}

export function wholeNumber(text: string, { place }: Element, what: string, most: number): number {
  const value = readNumber(text, place, what);
  return Number.isInteger(value) && value >= 1 && value <= most
    ? value
    : refuse(place, `${what} is ${text}`, `give a whole number from 1 to ${most}`);
}

/** One of the constants that is allowed here, in its proper spelling, or else a plain name. */
export function nameOrConstant(text: string, constants: readonly string[], element: Element, what: string): string {
  return text.startsWith("$") ? oneOf(text, constants, "constant", element, what) : text;
}
