import { type Place, refuse } from "../../support/problem.ts";
import { readLines } from "../../support/text.ts";
import { quote } from "../../support/wording.ts";

/** A mark, or the words between two marks on one line: DiskSim's names hold spaces, brackets and full stops. */
export interface Token {
  readonly text: string;
  readonly place: Place;
}

const TOKEN = /[{}[\],=]|[^{}[\],=]+/g;

export const isMark = ({ text }: Token): boolean => /^[{}[\],=]$/.test(text);

/** One file's tokens, read from first to last. */
export class Tokens {
  readonly #tokens: Token[];
  readonly #end: Place;
  #next = 0;

  constructor(file: string, from: Place) {
    const lines = readLines(file, from);
    this.#end = lines.at(-1)?.place ?? { file, line: 1 };
    this.#tokens = lines.flatMap(({ text, place }) =>
      (text.replace(/#.*/s, "").match(TOKEN) ?? [])
        .map((words) => ({ text: words.trim().replace(/\s+/g, " "), place }))
        .filter(({ text }) => text !== ""),
    );
  }

  get isAtEnd(): boolean {
    return this.#next === this.#tokens.length;
  }

  /** Takes the next token if it is this mark. */
  accept(mark: string): boolean {
    const isThere = this.#tokens[this.#next]?.text === mark;
    if (isThere) this.#next++;
    return isThere;
  }

  /** `wanted` says what should come here, as in "a value". */
  take(wanted: string): Token {
    return (
      this.#tokens[this.#next++] ??
      refuse(this.#end, `the file ends where ${wanted} should be`, "check that it is complete, with every } and ]")
    );
  }

  takeWords(wanted: string): Token {
    const token = this.take(wanted);
    if (isMark(token)) refuse(token.place, `${quote(token.text)} stands where ${wanted} should be`, "check the marks");
    return token;
  }
}
