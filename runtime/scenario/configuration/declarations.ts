import type { Parameter, ParameterGroup } from "../../../machines/core/parameter.ts";
import { isParameter } from "../../../machines/core/parameter.ts";
import { hasWildcard, seal, unseal } from "../../formats/ini/key-pattern.ts";
import { foldCase } from "../../support/wording.ts";

/** One of a family of parameters: the name in `Film.NAME.fps`, or the index in `Client[*].home_dir`. */
export type Member = string | number;

export const parametersIn = (group: ParameterGroup): Parameter[] =>
  Object.values(group).flatMap((node) => (isParameter(node) ? [node] : parametersIn(node)));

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

/** Every name that a key may match to set this parameter. */
export const namesOf = (parameter: Parameter, member?: Member): string[] =>
  spellingsOf(parameter).map((spelling) => foldCase(fillIn(spelling, member, seal)));

/** The name that a plain key spells out for this parameter, as `news` in `Film.news.fps`. */
export function nameIn(key: string, parameter: Parameter): string | undefined {
  const segments = key.split(".");
  for (const spelling of spellingsOf(parameter)) {
    const name = segments[spelling.split(".").indexOf("NAME")];
    if (!name || hasWildcard(name)) continue;
    if (foldCase(fillIn(spelling, name, String)) === foldCase(key)) return unseal(name);
  }
  return undefined;
}

/** The indices that a plain key mentions, as 2 and 5 in `Client[2..5].home_dir`. */
export const indicesIn = (key: string): number[] => (key.match(/\d+/g) ?? []).map(Number);
