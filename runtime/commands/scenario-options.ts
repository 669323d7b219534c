import type { OwnPolicies } from "../../machines/settings.ts";
import { iniLinesOf } from "../formats/ini/lines.ts";
import type { ScenarioObject, Source } from "../scenario/source.ts";
import { readNumber } from "../support/number.ts";
import type { Place } from "../support/problem.ts";
import type { Option } from "./options.ts";
import { optional, readString, readWritten, refuseGiven, stringOption } from "./options.ts";

const isObject = (given: unknown): given is object =>
  typeof given === "object" && given !== null && !Array.isArray(given);

export const readSource = (given: unknown, place: Place): Source =>
  typeof given === "string" || isObject(given)
    ? given
    : refuseGiven(given, place, "a folder, an ini file, a fixture's name or an object of parameters");

const set: Option<string[], ScenarioObject> = {
  syntax: "--set <key=value>",
  help: "set a parameter, overriding the file (repeatable)",
  isRepeatable: true,
  read(given = [], place) {
    if (Array.isArray(given)) return given.map((line) => readString(line, place));
    return isObject(given) ? iniLinesOf(given) : refuseGiven(given, place, "an object of parameters");
  },
};

/** What changes a scenario from outside its file. */
export const overrideOptions = {
  set,
  config: stringOption("--config <name>", "the section of the ini file to use"),
  seed: optional("--seed <n>", "the seed of all random streams", (given, place) =>
    readNumber(readWritten(given, place), place, "the seed"),
  ),
};

const scenario: Option<Source, Source> = {
  syntax: "<scenario>",
  help: "a folder, an ini file or a bundled fixture's name",
  read: readSource,
};

export const scenarioOptions = { operand: scenario, ...overrideOptions };

export const policiesOption = optional(
  undefined,
  "your own admission, retrieval or scheduler",
  (given) => given as OwnPolicies,
);
