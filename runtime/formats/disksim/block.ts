import { readNumber } from "../../support/number.ts";
import { type Place, refuse } from "../../support/problem.ts";
import { foldCase, nearest, quote } from "../../support/wording.ts";
import type { Token } from "./tokens.ts";

export interface List {
  readonly items: readonly Value[];
  readonly place: Place;
}

export type Value = Token | List | Block;

export interface Range {
  readonly min?: number;
  readonly max?: number;
  readonly whole?: boolean;
}

export function wordsIn(value: Value, what: string): Token {
  return "text" in value ? value : refuse(value.place, `${what} is a list or block`, "give a single value");
}

export function itemsIn(value: Value, what: string): readonly Value[] {
  return "items" in value ? value.items : refuse(value.place, `${what} is not a list`, "write it between [ and ]");
}

export function blockIn(value: Value, what: string): Block {
  if (value instanceof Block) return value;
  return refuse(value.place, `${what} is not a block`, "write TYPE { ... }, or source FILE");
}

export function numberIn(value: Value, what: string, { min = 0, max = 1e12, whole = false }: Range = {}): number {
  const { text, place } = wordsIn(value, what);
  const number = readNumber(text, place, what);
  if (number < min || number > max) refuse(place, `${what} is ${text}`, `give a number from ${min} to ${max}`);
  if (whole && !Number.isInteger(number)) refuse(place, `${what} is ${text}`, "write a whole number");
  return number;
}

/** `TYPE NAME { setting = value, ... }`. Letter case does not count. */
export class Block {
  readonly type: string;
  readonly name: string;
  readonly place: Place;
  readonly #settings = new Map<string, { readonly name: Token; readonly value: Value }>();

  constructor({ text, place }: Token) {
    const [type = "", ...name] = text.split(" ");
    this.type = foldCase(type);
    this.name = name.join(" ");
    this.place = place;
  }

  set(name: Token, value: Value): void {
    const earlier = this.#settings.get(foldCase(name.text))?.name.place;
    if (earlier) refuse(name.place, `${quote(name.text)} is already set on line ${earlier.line}`, "keep one");
    this.#settings.set(foldCase(name.text), { name, value });
  }

  has(name: string): boolean {
    return this.#settings.has(foldCase(name));
  }

  value(name: string): Value {
    const setting = this.#settings.get(foldCase(name));
    if (setting) return setting.value;
    const alike = this.#settings.get(nearest(name, this.#settings.keys()) ?? "")?.name;
    const advice = alike ? `add it, or correct ${quote(alike.text)} on line ${alike.place.line}` : "add it";
    return refuse(this.place, `this ${this.type} has no ${quote(name)}`, advice);
  }

  number(name: string, range?: Range): number {
    return numberIn(this.value(name), quote(name), range);
  }

  count(name: string, min = 0): number {
    return this.number(name, { min, whole: true });
  }

  /** For a setting that only refines the model, and so may be left out. */
  optional(name: string, range?: Range): number {
    return this.has(name) ? this.number(name, range) : 0;
  }

  /** DiskSim writes times in milliseconds. This gives nanoseconds. */
  time(name: string, least = 0): number {
    return this.number(name, { min: least, max: 10_000 }) * 1e6;
  }

  choice<Name extends string>(name: string, choices: readonly Name[]): Name {
    const { text, place } = wordsIn(this.value(name), quote(name));
    return (
      choices.find((choice) => foldCase(choice) === foldCase(text)) ??
      refuse(place, `${quote(name)} is ${quote(text)}, which cannot be simulated`, `choose from ${choices.join(", ")}`)
    );
  }

  list(name: string): readonly Value[] {
    return itemsIn(this.value(name), quote(name));
  }

  block(name: string): Block {
    return blockIn(this.value(name), quote(name));
  }
}
