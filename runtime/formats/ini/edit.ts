import { indexOutsideQuotes, unquote } from "../../support/quotes.ts";
import { foldCase } from "../../support/wording.ts";
import { hasWildcard, keyMatcher, plainKey } from "./key-pattern.ts";

interface Setting {
  readonly index: number;
  /** The lines that continue it count too. */
  readonly lines: number;
  readonly key: string;
  readonly value: string;
  /** What stands before and after the value. */
  readonly before: string;
  readonly comment: string;
}

const codeOf = (line: string) =>
  line.slice(0, (indexOutsideQuotes(line, "#;") + line.length + 1) % (line.length + 1)).trimEnd();
const indentOf = (line: string) => line.search(/\S/);

/** The settings of the general section, and the place after its last line. */
function generalOf(lines: readonly string[]): { settings: Setting[]; end: number } {
  const settings: Setting[] = [];
  let [isGeneral, end] = [true, 0];
  for (let index = 0; index < lines.length; index++) {
    const [line, code] = [lines[index] as string, codeOf(lines[index] as string)];
    if (code.trimStart().startsWith("[")) isGeneral = /^\s*\[\s*(general|parameters)\s*\]/i.test(code);
    const equals = indexOutsideQuotes(code, "=");
    if (isGeneral && equals > 0) {
      const [first, parts] = [index, [code.slice(equals + 1)]];
      const goesOn = (next: string) =>
        parts.at(-1)?.endsWith("\\") || (indentOf(next) > indentOf(line) && !/[=[]/.test(next));
      while (index + 1 < lines.length && goesOn(codeOf(lines[index + 1] as string)))
        parts.push(codeOf(lines[++index] as string));
      const value = parts.map((part) => part.replace(/\\$/, "").trim()).join(" ");
      const [key, before] = [plainKey(code.slice(0, equals).trim()), `${code.slice(0, equals + 1)} `];
      settings.push({ index: first, lines: parts.length, key, value, before, comment: line.slice(code.length) });
    }
    if (isGeneral && code !== "") end = index + 1;
  }
  return { settings, end };
}

const named = (settings: readonly Setting[], names: readonly string[]) =>
  settings.find(({ key }) => names.some((name) => foldCase(plainKey(name)) === foldCase(key)));

/** Gives the way to find the value that the general section gives a key under any of its names. */
export function settingsIn(text: string): (names: readonly string[]) => string | undefined {
  const { settings } = generalOf(text.split("\n"));
  return (names) => {
    const value = named(settings, names)?.value;
    return value && unquote(value);
  };
}

const sharedLength = (a: string, b: string) => [...a].findIndex((letter, at) => letter !== b[at]);

/** The text with that key set, or with no value taken out. Every other line and every comment stays. */
export function withSetting(text: string, names: readonly [string, ...string[]], value: string | undefined): string {
  const lines = text.split("\n");
  const { settings, end } = generalOf(lines);
  const [own, [key]] = [named(settings, names), names];
  const written = value !== undefined && /[#;\n]|\\$|\s\/\//.test(value) ? JSON.stringify(value) : value?.trim();
  if (own) {
    const left = written === undefined ? own.comment.trim() : own.before + written + own.comment;
    return lines.toSpliced(own.index, own.lines, ...(left === "" ? [] : [left])).join("\n");
  }
  if (written === undefined) return text;
  // The first match wins, so it goes above any pattern that covers it, and otherwise below its nearest relative.
  const pattern = settings.find((one) => hasWildcard(one.key) && keyMatcher(one.key, true)(foldCase(plainKey(key))));
  const kinship = ({ key: other }: Setting) =>
    key.slice(0, Math.max(0, sharedLength(key, other))).split(".").length - 1;
  const closest = settings
    .filter((one) => kinship(one) > 0)
    .sort((a, b) => kinship(a) - kinship(b))
    .at(-1);
  const at = Math.min(pattern?.index ?? Infinity, closest ? closest.index + closest.lines : end);
  return lines.toSpliced(at, 0, `${key} = ${written}`).join("\n");
}

export const withSettings = (text: string, settings: Readonly<Record<string, string>>): string =>
  Object.entries(settings).reduce((sofar, [key, value]) => withSetting(sofar, [key], value), text);

/** The text without the settings whose keys begin so. */
export const withoutKeysUnder = (text: string, prefix: string): string =>
  generalOf(text.split("\n"))
    .settings.filter(({ key }) => foldCase(key).startsWith(foldCase(plainKey(prefix))))
    .reduce((rest, { key }) => withSetting(rest, [key], undefined), text);
