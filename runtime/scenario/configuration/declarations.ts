import { remembered } from "../../../machines/core/containers/remembered.ts";
import type { Parameter, ParameterGroup } from "../../../machines/core/parameter.ts";
import { isParameter } from "../../../machines/core/parameter.ts";
import { hasWildcard, seal, unseal } from "../../formats/ini/key-pattern.ts";
import { foldCase } from "../../support/wording.ts";

/** One of a family of parameters: the name in `Film.NAME.fps`, or the index in `Client[*].home_dir`. */
export type Member = string | number;

const lists = new WeakMap<ParameterGroup, readonly Parameter[]>();

/** The same list each time, so that what is worked out from it can be kept. */
export const parametersIn = (group: ParameterGroup): readonly Parameter[] =>
  remembered(lists, group, () =>
    Object.values(group).flatMap((node) => (isParameter(node) ? [node] : parametersIn(node))),
  );

export const spellingsOf = ({ key, aliases = [] }: Parameter): string[] => [key, ...aliases];

export const isPerName = ({ key }: Parameter): boolean => key.includes(".NAME.");

export const isPerIndex = ({ key }: Parameter): boolean => key.includes("[*]");

function fillIn(spelling: string, member: Member | undefined, writeName: (name: string) => string): string {
  if (typeof member === "string") return spelling.replace(".NAME.", () => `.${writeName(member)}.`);
  return member === undefined ? spelling : spelling.replace("[*]", `[${member}]`);
}

/** The key as a user would write it. */
export const keyOf = (parameter: Parameter, member?: Member): string =>
  fillIn(parameter.key, member, (name) => (/^[\p{L}\p{N}_-]+$/u.test(name) ? name : JSON.stringify(name)));

// A study reads its keys again at every point, so what follows from the declarations is worked out once.
const foldedNames = new WeakMap<Parameter, string[]>();
const namedSpellings = new WeakMap<readonly Parameter[], Map<number, Set<string>>>();

/** Every name that a key may match to set this parameter. */
export const namesOf = (parameter: Parameter, member?: Member): string[] =>
  member === undefined
    ? remembered(foldedNames, parameter, () => spellingsOf(parameter).map(foldCase))
    : spellingsOf(parameter).map((spelling) => foldCase(fillIn(spelling, member, seal)));

const without = (segments: readonly string[], at: number) => foldCase(segments.toSpliced(at, 1).join("."));

/** For each place at which a name can stand, the rest of the keys that have it there. */
function spellingsByPlace(parameters: readonly Parameter[]): Map<number, Set<string>> {
  const places = new Map<number, Set<string>>();
  for (const segments of parameters.flatMap(spellingsOf).map((spelling) => spelling.split("."))) {
    const at = segments.indexOf("NAME");
    if (at >= 0) remembered(places, at, () => new Set<string>()).add(without(segments, at));
  }
  return places;
}

/** The names that a plain key spells out for these parameters, as `news` in `Film.news.fps`. */
export function namesInKey(key: string, parameters: readonly Parameter[]): string[] {
  const segments = key.split(".");
  return [...remembered(namedSpellings, parameters, () => spellingsByPlace(parameters))].flatMap(([at, rests]) => {
    const name = segments[at];
    return name && !hasWildcard(name) && rests.has(without(segments, at)) ? unseal(name) : [];
  });
}

/** The indices that a plain key mentions, as 2 and 5 in `Client[2..5].home_dir`. */
export const indicesIn = (key: string): number[] => (key.match(/\d+/g) ?? []).map(Number);
