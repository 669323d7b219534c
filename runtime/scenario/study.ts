import { readConstraint } from "../formats/ini/constraint.ts";
import { isStudyOption } from "../formats/ini/omnet-options.ts";
import { hasPlaceholder, placeholdersIn, REPETITION, substitute } from "../formats/ini/placeholders.ts";
import type { Entry } from "../formats/ini/syntax.ts";
import { MAX_RUNS, refuseTooMany } from "../formats/ini/value-lists.ts";
import { nestingOrder, readVariables, type Variable } from "../formats/ini/variables.ts";
import { Findings } from "../support/findings.ts";
import { readNumber } from "../support/number.ts";
import { refuse } from "../support/problem.ts";
import { unquote } from "../support/quotes.ts";
import { type Overrides, readInForce } from "./configuration/read-configuration.ts";
import { seedEntryIn } from "./configuration/study-entries.ts";
import { findIni } from "./find-ini.ts";
import { allParameters } from "./parameters.ts";

/** Each variable's value, as written. */
export type Point = Readonly<Record<string, string>>;

export type StudyOptions = Omit<Overrides, "variables" | "repetition" | "runNumber">;

export interface Study {
  readonly file: string;
  readonly overrides: StudyOptions;
  readonly points: readonly Point[];
  /** The entries that vary, with the variable whose steps each of theirs takes. */
  readonly varied: readonly { readonly entry: Entry; readonly leaders: readonly string[] }[];
  readonly repeat: number;
  /** The variables whose loops lie outside that of the repetitions. */
  readonly outerLoops: readonly string[];
  /** The values of the other variables in the first run. */
  readonly ofFirstRun: Point;
  /** The repetitions of a point differ in nothing but a seed that counts up, so one reading serves them all. */
  readonly onlySeedVaries: boolean;
  readonly warnings: readonly string[];
}

type Runs = Omit<Study, "file" | "overrides">;

export function readStudy(source: string, { set, config, seed, lines }: StudyOptions = {}): Study {
  const overrides = { set, config, seed, lines };
  const file = lines ? source : findIni(source);
  const findings = new Findings();
  const inForce = readInForce(file, overrides, allParameters, findings);
  const runs = findings.attempt(() => runsOf(inForce));
  findings.refuseIfMistaken();
  return { file, overrides, ...(runs as Runs) };
}

function runsOf({ entries, shadowed, variablesOfRun }: ReturnType<typeof readInForce>): Runs {
  const option = (name: string) => entries.find(({ key }) => key.toLowerCase() === name);
  const [repeatEntry, constraintEntry] = [option("repeat"), option("constraint")];
  const repeat = repeatEntry ? readRepeat(repeatEntry) : 1;
  const constraint = constraintEntry && readConstraint(constraintEntry);
  const settings = entries.filter(({ key }) => !isStudyOption(key));
  const [ofFirstRun, ofLastRun] = [variablesOfRun(), variablesOfRun({ repetition: repeat - 1, runNumber: MAX_RUNS })];
  const variables = readVariables(settings, shadowed, ofFirstRun, constraint);
  const loops = nestingOrder(variables, option("iteration-nesting-order"));
  const leadersIn = (entry: Entry) =>
    placeholdersIn(entry).flatMap(({ name }) => variables.find((one) => one.name === name)?.leader ?? []);
  const varied = settings.flatMap((entry) =>
    !shadowed.has(entry) && leadersIn(entry).length > 0 ? { entry, leaders: leadersIn(entry) } : [],
  );
  const points = pointsOf(variables, loops, repeat).filter((point) => constraint?.allows(point) ?? true);
  const bare =
    constraint?.hasUnits &&
    settings
      .flatMap((entry) => placeholdersIn(entry).filter(({ end }) => /^\s*(?!s\b)[a-zµ]/i.test(entry.value.slice(end))))
      .find(({ name }) => constraint.names.includes(name));
  if (constraint && points.length === 0)
    refuse(
      constraint.place,
      "the constraint leaves no run",
      bare ? `leave its units out, as $${bare.name} is a plain number` : "loosen it",
    );

  const usesRepetition = settings.some(
    (entry) =>
      !shadowed.has(entry) &&
      placeholdersIn(entry).some(({ name }) => name === REPETITION || ofFirstRun[name] !== ofLastRun[name]),
  );
  const seedEntry = seedEntryIn(settings);
  const ownSeed = seedEntry !== undefined && hasPlaceholder(seedEntry);
  const warnings = [
    ...(ownSeed && !usesRepetition && repeat > 1
      ? [`the repetitions of a point are all the same run; use \${${REPETITION}} in ${seedEntry.key}`]
      : []),
    ...(bare
      ? [
          `in the constraint, $${bare.name} is a plain number, without the unit after its brace; leave the units out of the constraint`,
        ]
      : []),
  ];
  return {
    points,
    varied,
    repeat,
    outerLoops: loops.slice(0, loops.indexOf(REPETITION)),
    ofFirstRun,
    onlySeedVaries: !ownSeed && !usesRepetition,
    warnings,
  };
}

/** The options that load a study's first point, which is what `check` validates. Any other scenario loads as ever. */
export function atFirstPoint(source: string, options: StudyOptions = {}): Overrides {
  const findings = new Findings();
  const file = options.lines ? source : findIni(source);
  const inForce = readInForce(file, options, allParameters, findings);
  if (!inForce.entries.some((entry) => hasPlaceholder(entry) || isStudyOption(entry.key))) return options;
  const runs = findings.attempt(() => runsOf(inForce));
  // Given a point, loading finds the ini file's mistakes again, together with those of the other files.
  if (runs === undefined) findings.refuseIfMistaken();
  return { ...options, variables: runs?.points[0] };
}

/** Each point's run numbers, one for each repetition. */
export function runNumbersOf({ points, repeat, outerLoops }: Study): number[][] {
  const outerOf = (point: Point | undefined) => JSON.stringify(outerLoops.map((name) => point?.[name]));
  const numbers: number[][] = [];
  for (let [first, end] = [0, 1]; first < points.length; end++) {
    if (end < points.length && outerOf(points[end]) === outerOf(points[first])) continue;
    for (let point = first; point < end; point++)
      numbers.push(
        Array.from({ length: repeat }, (_, repetition) => first * repeat + repetition * (end - first) + point - first),
      );
    first = end;
  }
  return numbers;
}

const isInFile = ({ entry }: Study["varied"][number]) => entry.place.line !== undefined;

/** The keys that vary, with their values at a point. Given to `--set`, they make the scenario that point. */
export const settingsAt = ({ varied, ofFirstRun }: Study, point: Point): Record<string, string> =>
  Object.fromEntries(
    // The file's keys first, and then those of `--set`, which the search takes last first.
    [...varied.filter(isInFile), ...varied.filter((one) => !isInFile(one)).reverse()].map(({ entry }) => [
      entry.key,
      substitute(entry, { ...point, ...ofFirstRun }).value,
    ]),
  );

/** A point as results show it: plain numbers as numbers, and text without its quotes. */
export const shownVariables = (point: Point): Record<string, string | number> =>
  Object.fromEntries(
    Object.entries(point).map(([name, text]) => [
      name,
      /^-?[\d.]+(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text)) ? Number(text) : unquote(text),
    ]),
  );

function readRepeat({ value, place }: Entry): number {
  const repeat = readNumber(unquote(value), place, "repeat");
  if (!Number.isInteger(repeat) || repeat < 1) refuse(place, `repeat is ${value}`, "give a whole number from 1");
  return repeat > MAX_RUNS ? refuseTooMany(place) : repeat;
}

function pointsOf(variables: readonly Variable[], loops: readonly string[], repeat: number): Point[] {
  const strides = new Map<string, number>();
  let count = 1;
  for (const { name, place, values } of loops
    .flatMap((loop) => variables.filter(({ name }) => name === loop))
    .reverse()) {
    strides.set(name, count);
    count *= values.length;
    if (count * repeat > MAX_RUNS) refuseTooMany(place);
  }
  const valueAt = ({ values, leader }: Variable, index: number) =>
    values[Math.floor(index / (strides.get(leader) ?? 1)) % values.length] as string;
  return Array.from({ length: count }, (_, index) =>
    Object.fromEntries(variables.map((variable) => [variable.name, valueAt(variable, index)])),
  );
}
