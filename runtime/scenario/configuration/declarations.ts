import { remembered } from "../../../machines/core/containers/remembered.ts";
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

const folded = new WeakMap<Parameter, { readonly name: string; readonly segments: readonly string[] }[]>();

/** A study reads its keys again at every point, so this is worked out once. */
const foldedSpellingsOf = (parameter: Parameter) =>
  remembered(folded, parameter, () =>
    spellingsOf(parameter).map((spelling) => ({
      name: foldCase(spelling),
      segments: spelling.split(".").map((segment) => (segment === "NAME" ? segment : foldCase(segment))),
    })),
  );

/** Every name that a key may match to set this parameter. */
export const namesOf = (parameter: Parameter, member?: Member): string[] =>
  member === undefined
    ? foldedSpellingsOf(parameter).map(({ name }) => name)
    : spellingsOf(parameter).map((spelling) => foldCase(fillIn(spelling, member, seal)));

/** The names that a plain key spells out for these parameters, as `news` in `Film.news.fps`. */
export function namesInKey(key: string, parameters: readonly Parameter[]): string[] {
  const [written, given] = [key.split("."), foldCase(key).split(".")];
  const fits = (segments: readonly string[]) =>
    segments.length === given.length && segments.every((segment, at) => segment === "NAME" || segment === given[at]);
  const names: string[] = [];
  for (const parameter of parameters) {
    const name =
      written[
        foldedSpellingsOf(parameter)
          .find(({ segments }) => fits(segments))
          ?.segments.indexOf("NAME") ?? -1
      ];
    if (name && !hasWildcard(name)) names.push(unseal(name));
  }
  return names;
}

/** The indices that a plain key mentions, as 2 and 5 in `Client[2..5].home_dir`. */
export const indicesIn = (key: string): number[] => (key.match(/\d+/g) ?? []).map(Number);
