import { refuse } from "../../support/problem.ts";
import { plural } from "../../support/show.ts";
import type { Placeholder } from "./placeholders.ts";
import { placeholdersIn, REPETITION } from "./placeholders.ts";
import type { Entry } from "./syntax.ts";
import { readValues, splitOutside } from "./value-lists.ts";

/** Which run of a study a scenario is loaded for. */
export interface RunPlace {
  /** Counts from 0, and is added to the seed. */
  readonly repetition?: number;
  /** Counts all runs from 0, in the order of the loops. */
  readonly runNumber?: number;
}

/** The values of a variable such as `${11,22 ! repetition}`. */
function listOfRepetitions({ definition = "" }: Placeholder): string | undefined {
  const [list, leader] = splitOutside(definition, "!");
  return leader === REPETITION ? list : undefined;
}

/** The variables that are no part of a study's points: those that every run has, and those that move with its repetition. */
export function runVariables(
  entries: readonly Entry[],
  config: string,
  resultFolder: string,
  { repetition = 0, runNumber = repetition }: RunPlace = {},
): Record<string, string> {
  const own = entries.flatMap((entry) => placeholdersIn(entry).map((one) => ({ ...one, place: entry.place })));
  const predefined = Object.entries({
    runnumber: String(runNumber),
    configname: config,
    resultdir: resultFolder,
  }).filter(([name]) => !own.some((one) => one.name === name && one.definition !== undefined));
  const moving = own.toReversed().flatMap((one) => {
    const list = listOfRepetitions(one);
    if (list === undefined) return [];
    const values = readValues(list, one.place);
    const what = `${one.name} has ${plural(values.length, "value")}, and none for repetition ${repetition}`;
    return [[one.name, values[repetition] ?? refuse(one.place, what, "give as many as repeat says")] as const];
  });
  return Object.fromEntries([...predefined, ...moving, [REPETITION, String(repetition)]]);
}
