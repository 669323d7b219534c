import { dirname, resolve } from "node:path";
import type { Parameter } from "../../../machines/core/parameter.ts";
import { GENERAL } from "../../formats/ini/lines.ts";
import { isOmnetOption, isStudyOption } from "../../formats/ini/omnet-options.ts";
import { substitute } from "../../formats/ini/placeholders.ts";
import type { RunPlace } from "../../formats/ini/predefined.ts";
import { runVariables } from "../../formats/ini/predefined.ts";
import { gatherSections, type IniFile, type Section, searchOrder } from "../../formats/ini/sections.ts";
import { type Entry, readEntry, readPassages } from "../../formats/ini/syntax.ts";
import type { Findings } from "../../support/findings.ts";
import { describePlace } from "../../support/problem.ts";
import { unquote } from "../../support/quotes.ts";
import { Configuration } from "./configuration.ts";
import { refuseUnknownKeys } from "./key-check.ts";
import { ruleMaker } from "./rules.ts";
import { refuseVariables, shadowedIn, withSeedOf } from "./study-entries.ts";

/** What the command line adds to a file. */
export interface Overrides extends RunPlace {
  /** `KEY=VALUE`. These win over the file, and a later one over an earlier one. */
  readonly set?: readonly string[];
  /** The section that is searched before the general one. */
  readonly config?: string;
  readonly seed?: number;
  /** Ini lines in place of the file, which is then only a name and a base folder. */
  readonly lines?: readonly string[];
  /** One point of a study: each variable's value, as written. */
  readonly variables?: Readonly<Record<string, string>>;

  /** Values of keys, and facts, that hold for a command whatever the scenario says. They decide which keys have an effect. */
  readonly assumed?: Readonly<Record<string, string | boolean>>;
}

export function readConfiguration(
  file: string,
  overrides: Overrides,
  parameters: readonly Parameter[],
  findings: Findings,
): Configuration {
  const { entries, shadowed, toRule, config, variablesOfRun } = readInForce(file, overrides, parameters, findings);
  const { variables, repetition = 0 } = overrides;
  const settings = entries.filter(setsParameter);
  const ofRun = variablesOfRun(overrides);
  if (variables === undefined) {
    refuseVariables(
      settings.filter((entry) => !shadowed.has(entry)),
      ofRun,
      findings,
    );
    const repeat = entries.find(({ key }) => /^repeat$/i.test(key));
    if (repeat && repeat.value !== "1")
      findings.notices.push(`${describePlace(repeat.place)}: this is one run; the sweep command repeats it`);
  }
  const resolved = withSeedOf(repetition, settings, file).map((entry) =>
    shadowed.has(entry) ? entry : substitute(entry, { ...variables, ...ofRun }),
  );
  return new Configuration(resolved.map(toRule), resolve(dirname(file)), findings, config);
}

/** The entries in force as written, in the order of search, and those of them that an earlier one overrides. */
export function readInForce(file: string, overrides: Overrides, parameters: readonly Parameter[], findings: Findings) {
  const ini = gatherSections(readPassages(file, { file }, findings, overrides.lines));
  const options = readOptions(overrides, findings);
  const toRule = ruleMaker(ini, parameters);

  // A mistake in a section that is not chosen today is still a mistake.
  refuseUnknownKeys([...entriesOf(ini.sections), ...options].filter(setsParameter).map(toRule), parameters, findings);
  const sections = findings.attempt(() => searchOrder(ini, overrides.config)) ?? [];
  if (sections.length === 0) findings.refuseIfMistaken();
  if (overrides.config === undefined) mentionOtherSections(ini, file, findings);
  const all = [...options, ...entriesOf(sections)];
  const entries = all.filter(({ key }) => !isOmnetOption(key));
  const shadowed = shadowedIn(entries, toRule, parameters);
  const config = sections[0]?.name ?? GENERAL;
  const resultFolder = unquote(all.find(({ key }) => /^result-dir$/i.test(key))?.value ?? "results");
  const variablesOfRun = (run?: RunPlace) =>
    runVariables(
      entries.filter((entry) => !shadowed.has(entry) && setsParameter(entry)),
      config,
      resultFolder,
      run,
    );
  return { entries, shadowed, toRule, config, variablesOfRun };
}

const entriesOf = (sections: readonly Section[]): Entry[] =>
  sections.flatMap(({ name, entries }) => entries.map((entry) => ({ ...entry, section: name })));

const setsParameter = ({ key }: Entry): boolean => !isOmnetOption(key) && !isStudyOption(key);

function readOptions({ set = [], seed }: Overrides, findings: Findings): Entry[] {
  const lines = set.map((text) => ({ text, place: { file: "--set" } }));
  if (seed !== undefined) lines.push({ text: `seed-set=${seed}`, place: { file: "--seed" } });
  return lines.flatMap((line) => findings.attempt(() => readEntry(line, process.cwd())) ?? []).reverse();
}

function mentionOtherSections({ sections }: IniFile, file: string, findings: Findings): void {
  const others = sections.map(({ name }) => name).filter((name) => name !== GENERAL);
  if (others.length > 0)
    findings.notices.push(`${file}: only [General] is used; --config chooses ${others.join(", ")}`);
}
