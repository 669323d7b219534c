import { basename, dirname, resolve } from "node:path";
import type { RunInfo } from "../formats/omnet/result-files.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { version } from "../support/package.ts";

export const scenarioNameOf = ({ file }: Scenario): string => basename(dirname(resolve(file)));

export const runInfoOf = (
  scenario: Scenario,
  { variables = {}, repetition = 0 }: Partial<Pick<RunInfo, "variables" | "repetition">> = {},
): RunInfo => ({
  version: version(),
  scenario: scenarioNameOf(scenario),
  config: scenario.config,
  seed: scenario.seed,
  repetition,
  variables,
  configuration: Object.fromEntries(scenario.parameters.map(({ key, text }) => [key, text])),
});
