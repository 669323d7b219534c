import type { Parameter } from "../../../machines/core/parameter.ts";
import { keyMatcher, plainKey, unseal } from "../../formats/ini/key-pattern.ts";
import type { Findings } from "../../support/findings.ts";
import { foldCase, nearest, quote } from "../../support/wording.ts";
import {
  indicesIn,
  isPerIndex,
  isPerName,
  keyOf,
  type Member,
  namesInKey,
  namesOf,
  spellingsOf,
} from "./declarations.ts";
import type { Rule } from "./rules.ts";

/** OMNeT++ ignores a key that matches nothing, and so runs a scenario that nobody meant. We refuse it. */
export function refuseUnknownKeys(rules: readonly Rule[], parameters: readonly Parameter[], findings: Findings): void {
  const names = ["NAME", ...new Set(rules.flatMap((rule) => namesSpeltIn(rule, parameters)))];

  function membersToTry(parameter: Parameter, rule: Rule): (Member | undefined)[] {
    if (isPerIndex(parameter)) return [0, ...rule.keys.flatMap(indicesIn)];
    if (!isPerName(parameter)) return [undefined];
    return rule.isPattern ? names : [];
  }

  for (const rule of rules) {
    if (!rule.isPattern && namesSpeltIn(rule, parameters).length > 0) continue;
    const sets = (parameter: Parameter) =>
      membersToTry(parameter, rule).some((member) => namesOf(parameter, member).some(rule.matches));
    if (parameters.some(sets)) continue;
    findings.mistake(rule.entry.place, `${quote(rule.entry.key)} is not a parameter`, adviceOn(rule, parameters));
  }
}

export const namesSpeltIn = ({ keys }: Rule, parameters: readonly Parameter[]): string[] =>
  keys.flatMap((key) => namesInKey(key, parameters));

function adviceOn({ keys, isPattern }: Rule, parameters: readonly Parameter[]): string {
  const key = keys.at(-1) ?? "";
  if (isPattern || keys.length > 1) {
    const crossing = keyMatcher(keys[0] ?? "", true);
    const reached = parameters.find((parameter) => namesOf(parameter).some(crossing));
    if (reached) return `a single * stops at dots, so write ** to reach ${reached.key}`;
  }
  const named = parameters.find((parameter) => isPerName(parameter) && sameEnds(key, parameter.key));
  if (named) return `write ${named.key}, with the name in double quotes if it holds a dot or =`;
  const meant = keys.map((key) => nearestKey(key, parameters)).find((key) => key !== undefined);
  if (meant !== undefined) return `did you mean ${meant}?`;
  return "the check command lists the parameters";
}

function nearestKey(key: string, parameters: readonly Parameter[]): string | undefined {
  const segments = key.split(".");
  const meanings = new Map<string, string>();
  for (const parameter of parameters) {
    const name = isPerName(parameter) ? segments[parameter.key.split(".").indexOf("NAME")] : undefined;
    if (isPerName(parameter) && segments.length !== parameter.key.split(".").length) continue;
    const written = keyOf(parameter, name && unseal(name));
    for (const spelling of spellingsOf(parameter)) {
      meanings.set(
        spelling === parameter.key ? plainKey(written) : spelling,
        spelling === parameter.key ? written : spelling,
      );
    }
  }
  // Failing the whole key, its last word may be right and only its module wrong.
  const spellings = [...meanings.keys()];
  const word = nearest(lastWord(key), spellings.map(lastWord));
  return meanings.get(nearest(key, spellings) ?? spellings.find((spelling) => lastWord(spelling) === word) ?? "");
}

const lastWord = (key: string): string => key.slice(key.lastIndexOf(".") + 1);

const firstWord = (key: string): string => key.slice(0, key.indexOf("."));

const sameEnds = (a: string, b: string): boolean =>
  [firstWord, lastWord].every((word) => foldCase(word(a)) === foldCase(word(b)));
