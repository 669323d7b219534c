import { dirname, resolve } from "node:path";
import type { Parameter } from "../../../machines/parameter.ts";
import type { Findings } from "../../input/findings.ts";
import { Configuration } from "../configuration.ts";
import { refuseUnknownKeys, warnOfRepeatedKeys } from "./key-check.ts";
import { isOmnetOption, isStudyOption } from "./omnet-options.ts";
import { ruleMaker } from "./rules.ts";
import { GENERAL, gatherSections, type IniFile, type Section, searchOrder } from "./sections.ts";
import { type Entry, readEntry, readPassages } from "./syntax.ts";

/** What the command line adds to a file. */
export interface Overrides {
  /** `KEY=VALUE`. These win over the file, and a later one over an earlier one. */
  readonly set?: readonly string[];
  /** The section that is searched before the general one. */
  readonly config?: string;
  readonly seed?: number;
}

export function readConfiguration(
  file: string,
  overrides: Overrides,
  parameters: readonly Parameter[],
  findings: Findings,
): Configuration {
  const ini = gatherSections(readPassages(file, { file }, findings));
  const options = readOptions(overrides, findings);
  const toRule = ruleMaker(ini, parameters);
  const rulesOf = (entries: readonly Entry[]) => entries.filter(setsParameter).map(toRule);

  // A slip in a section that is not chosen today is still a slip.
  refuseUnknownKeys(rulesOf([...entriesOf(ini.sections), ...options]), parameters, findings);
  const sections = findings.attempt(() => searchOrder(ini, overrides.config)) ?? [];
  if (sections.length === 0) findings.refuseIfMistaken();
  if (overrides.config === undefined) mentionOtherSections(ini, file, findings);
  for (const { entries } of sections) warnOfRepeatedKeys(entries.filter(setsParameter), findings);

  const inForce = [...options, ...entriesOf(sections)];
  for (const { key, place } of inForce.filter(({ key }) => isStudyOption(key))) {
    findings.mistake(place, `${key} belongs to a study, which a run cannot take`, "leave it out");
  }
  return new Configuration(rulesOf(inForce), resolve(dirname(file)), findings);
}

const entriesOf = (sections: readonly Section[]): Entry[] => sections.flatMap(({ entries }) => entries);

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
