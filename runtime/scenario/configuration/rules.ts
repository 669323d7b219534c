import type { Parameter } from "../../../machines/core/parameter.ts";
import { hasWildcard, keyMatcher, plainKey } from "../../formats/ini/key-pattern.ts";
import type { IniFile } from "../../formats/ini/sections.ts";
import type { Entry } from "../../formats/ini/syntax.ts";
import { unquote } from "../../support/quotes.ts";
import { foldCase, nearest } from "../../support/wording.ts";

/** An entry that is ready to be matched against the names of parameters. */
export interface Rule {
  readonly entry: Entry;
  /** The plain key, and then the same without the network's name if it may begin with one. */
  readonly keys: readonly string[];
  readonly isPattern: boolean;
  matches(name: string): boolean;
}

/** How the keys of this file are read, which depends on its dialect and on the networks that it names. */
export function ruleMaker(ini: IniFile, parameters: readonly Parameter[]): (entry: Entry) => Rule {
  const starCrossesDots = ini.dialect === "2.x";
  const networks = ini.sections
    .flatMap(({ entries }) => entries.filter(({ key }) => /^network$/i.test(key)))
    .map(({ value }) => foldCase(unquote(value).split(".").at(-1) ?? ""));
  const modules = new Set(parameters.flatMap(({ key }) => /^\w+(?=[.[])/.exec(key) ?? []));

  function isNetwork(segment: string): boolean {
    if (/^\*+$/.test(segment)) return true;
    if (networks.length > 0) return networks.some(keyMatcher(segment, false));
    // Any name will do where none is given, except `Sever`, which is a typing error.
    return /^\w+$/.test(segment) && !modules.has(segment) && nearest(segment, modules) === undefined;
  }

  return (entry) => {
    const key = plainKey(entry.key);
    const [first = "", ...rest] = key.split(".");
    const keys = rest.length > 0 && isNetwork(first) ? [key, rest.join(".")] : [key];
    const isPattern = hasWildcard(key);
    const matchers = keys.map((key) => (isPattern ? keyMatcher(key, starCrossesDots) : equalTo(foldCase(key))));
    return { entry, keys, isPattern, matches: (name) => matchers.some((matches) => matches(name)) };
  };
}

const equalTo = (key: string) => (name: string) => name === key;

/** Finds the first rule that matches any of some names, without a scan of the ten thousand that are plain keys. */
export function firstMatchIn(rules: readonly Rule[]): (names: readonly string[]) => Rule | undefined {
  const ranked = [...rules.entries()];
  const patterns = ranked.filter(([, rule]) => rule.isPattern);
  const rankOfKey = new Map<string, number>();
  for (const [rank, rule] of ranked.toReversed()) {
    if (!rule.isPattern) for (const key of rule.keys) rankOfKey.set(foldCase(key), rank);
  }
  return (names) => {
    const plain = Math.min(...names.map((name) => rankOfKey.get(name) ?? Infinity));
    return patterns.find(([rank, rule]) => rank < plain && names.some(rule.matches))?.[1] ?? rules[plain];
  };
}
