import { basename, dirname, resolve } from "node:path";
import type { Scenario } from "../scenario/scenario.ts";
import { version } from "../support/package.ts";

/** What is needed to repeat a run, which every stored result carries. */
export interface RunInfo {
  readonly version: string;
  readonly scenario: string;
  readonly seed: number;
  readonly repetition: number;
  readonly variables: Readonly<Record<string, string | number>>;
  /** Every parameter, defaults included. */
  readonly configuration: Readonly<Record<string, string>>;
}

export const nameOf = ({ file }: Scenario): string => basename(dirname(resolve(file)));

export const runInfoOf = (
  scenario: Scenario,
  { variables = {}, repetition = 0 }: Partial<Pick<RunInfo, "variables" | "repetition">> = {},
): RunInfo => ({
  version: version(),
  scenario: nameOf(scenario),
  seed: scenario.seed,
  repetition,
  variables,
  configuration: Object.fromEntries(scenario.parameters.map(({ key, text }) => [key, text])),
});
