import { remark } from "../cli/output.ts";
import { type LoadOptions, loadScenario } from "../scenario/load.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { readNumber } from "../support/number.ts";
import { describeProblem } from "../support/problem.ts";

export interface ScenarioOptions {
  readonly set?: string[];
  readonly config?: string;
  readonly seed?: string;
  readonly json?: boolean;
}

export const loadOptionsOf = ({ set, config, seed }: ScenarioOptions): LoadOptions => ({
  set,
  config,
  seed: seed === undefined ? undefined : readNumber(seed, { file: "--seed" }, "the seed"),
});

/** Loads a scenario, and tells the user what the readers noticed. */
export async function openScenario(
  source: string,
  options: ScenarioOptions,
  complete = (_: string, given: LoadOptions) => given,
): Promise<Scenario> {
  const scenario = await loadScenario(source, complete(source, loadOptionsOf(options)));
  for (const notice of scenario.notices) remark(notice);
  for (const warning of scenario.warnings) remark(`warning: ${describeProblem(warning)}`);
  return scenario;
}
