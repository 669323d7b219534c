import type { Parameter } from "../../../machines/core/parameter.ts";
import { hasPlaceholder, placeholdersIn } from "../../formats/ini/placeholders.ts";
import type { Entry } from "../../formats/ini/syntax.ts";
import type { Findings } from "../../support/findings.ts";
import { readNumber } from "../../support/number.ts";
import { unquote } from "../../support/quotes.ts";
import { foldCase } from "../../support/wording.ts";
import { isPerIndex, isPerName, namesOf } from "./declarations.ts";
import type { Rule } from "./rules.ts";

export const seedEntryIn = (entries: readonly Entry[]): Entry | undefined =>
  entries.find(({ key }) => /(^|\.)(seed-set|random-seed)$/i.test(key));

/** Entries with variables that an earlier entry overrides, as `--set` does to pin one value. They vary nothing. */
export function shadowedIn(
  entries: readonly Entry[],
  toRule: (entry: Entry) => Rule,
  parameters: readonly Parameter[],
): Set<Entry> {
  if (!entries.some(hasPlaceholder)) return new Set();
  const rules = entries.map(toRule);
  const spellings = parameters.filter((each) => !isPerIndex(each) && !isPerName(each)).map((each) => namesOf(each));

  function isShadowed({ entry, keys, isPattern, matches }: Rule, rank: number): boolean {
    if (!hasPlaceholder(entry)) return false;
    const earlier = rules.slice(0, rank);
    if (isPattern) return earlier.some((rule) => foldCase(rule.entry.key) === foldCase(entry.key));
    const names = spellings.find((names) => names.some(matches)) ?? keys.map(foldCase);
    return earlier.some((rule) => names.some(rule.matches));
  }
  return new Set(rules.filter(isShadowed).map(({ entry }) => entry));
}

export function refuseVariables(
  entries: readonly Entry[],
  ofRun: Readonly<Record<string, string>>,
  findings: Findings,
): void {
  const varied = entries.filter((entry) => placeholdersIn(entry).some(({ name }) => !Object.hasOwn(ofRun, name)));
  for (const { key, place } of varied) {
    const what = `${key} holds a study variable, which a single run cannot take`;
    findings.mistake(place, what, "use the sweep command, or give one value, in the file or with --set");
  }
  if (varied.length > 0) findings.refuseIfMistaken();
}

/** A repetition has the same seed at every point, so that differences come from the parameters. */
export function withSeedOf(repetition: number, entries: readonly Entry[], file: string): readonly Entry[] {
  const seed = seedEntryIn(entries) ?? { key: "seed-set", value: "0", place: { file }, folder: "." };
  if (repetition === 0 || hasPlaceholder(seed)) return entries;
  return [
    { ...seed, value: String(readNumber(unquote(seed.value), seed.place, seed.key) + repetition) },
    ...entries.filter((entry) => entry !== seed),
  ];
}
