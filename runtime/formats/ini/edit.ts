import { indexOutsideQuotes, unquote } from "../../support/quotes.ts";
import { foldCase } from "../../support/wording.ts";
import { hasWildcard, keyMatcher, plainKey } from "./key-pattern.ts";
import { GENERAL, iniValue, logicalLines, numbered, sectionName } from "./lines.ts";

interface Setting {
  readonly index: number;
  readonly key: string;
  readonly value: string;
  /** What stands before the value. */
  readonly before: string;
  /** One for each of its lines, if only an empty one. */
  readonly comments: readonly string[];
}

const codeOf = (line: string) =>
  line.slice(0, (indexOutsideQuotes(line, "#;") + line.length + 1) % (line.length + 1)).trimEnd();

/** The settings of the general section, the place of its first `include`, and the place after its last line. */
function generalOf(lines: readonly string[]): { settings: Setting[]; include: number; end: number } {
  const settings: Setting[] = [];
  let [isGeneral, include, end] = [true, Infinity, 0];
  for (const { text, place, end: last } of logicalLines(numbered(lines, ""))) {
    const [index, after] = [(place.line ?? 1) - 1, last.line ?? 1];
    if (text.startsWith("[")) isGeneral = sectionName(text.slice(1, -1).trim().replace(/\s+/g, " ")) === GENERAL;
    if (!isGeneral) continue;
    end = after;
    const equals = indexOutsideQuotes(text, "=");
    if (/^include\s+[^=\s]/i.test(text)) include = Math.min(include, index);
    else if (equals > 0) {
      const own = lines.slice(index, after);
      settings.push({
        index,
        key: plainKey(text.slice(0, equals).trim()),
        value: text.slice(equals + 1).trim(),
        before: `${/^\s*/.exec(own[0] ?? "")}${text.slice(0, equals + 1)} `,
        comments: own.map((line) => line.slice(codeOf(line).length)),
      });
    }
  }
  return { settings, include, end };
}

/** A key may begin with the network's name. */
const readingsOf = (key: string) => [key, ...(key.split(".").length > 2 ? [key.slice(key.indexOf(".") + 1)] : [])];

const named = (settings: readonly Setting[], names: readonly string[]) =>
  settings.find(({ key }) =>
    readingsOf(key).some((reading) => names.some((name) => foldCase(plainKey(name)) === foldCase(reading))),
  );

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
  const { settings, include, end } = generalOf(lines);
  const [own, [key]] = [named(settings, names), names];
  const written = value === undefined ? undefined : iniValue(value).trim();
  // The first match wins, so it must stand above any pattern that covers it, and above what an included file may say.
  const pattern = settings.find((one) =>
    readingsOf(one.key).some((reading) => hasWildcard(reading) && keyMatcher(reading, true)(foldCase(plainKey(key)))),
  );
  const latest = Math.min(pattern?.index ?? Infinity, include);
  if (own) {
    const [first = "", ...others] = own.comments;
    const comments = (written === undefined ? own.comments : others)
      .filter((one) => one.trim() !== "")
      .map((one) => one.trim());
    const rest = lines.toSpliced(own.index, own.comments.length, ...comments);
    return (
      written === undefined ? rest : rest.toSpliced(Math.min(own.index, latest), 0, own.before + written + first)
    ).join("\n");
  }
  if (written === undefined) return text;
  const kinship = ({ key: other }: Setting) =>
    key.slice(0, Math.max(0, sharedLength(key, other))).split(".").length - 1;
  const closest = settings
    .filter((one) => kinship(one) > 0)
    .sort((a, b) => kinship(a) - kinship(b))
    .at(-1);
  const at = Math.min(latest, closest ? closest.index + closest.comments.length : end);
  return lines.toSpliced(at, 0, `${key} = ${written}`).join("\n");
}

export const withSettings = (text: string, settings: Readonly<Record<string, string>>): string =>
  Object.entries(settings).reduce((sofar, [key, value]) => withSetting(sofar, [key], value), text);

/** The text without the settings whose keys begin so. */
export const withoutKeysUnder = (text: string, prefix: string): string =>
  generalOf(text.split("\n"))
    .settings.filter(({ key }) => foldCase(key).startsWith(foldCase(plainKey(prefix))))
    .reduce((rest, { key }) => withSetting(rest, [key], undefined), text);
