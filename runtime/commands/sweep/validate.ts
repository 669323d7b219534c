import { loadScenario } from "../../scenario/load.ts";
import { type Study, shownVariables } from "../../scenario/study.ts";
import { describeProblem, InputError } from "../../support/problem.ts";
import { describeVariables } from "./result.ts";

/** Beyond this, and once one point is good, a point's mistakes show when its turn comes. */
const PATIENCE_MS = 2000;

/** Loads the points before any run starts, and gives what the user should know. With no good point it refuses. */
export async function validate({ file, overrides, points, warnings }: Study): Promise<string[]> {
  const remarks = new Set(warnings.map((warning) => `warning: ${warning}`));
  const errors: InputError[] = [];
  const deadline = performance.now() + PATIENCE_MS;
  let good = 0;
  for (const variables of points) {
    try {
      const scenario = await loadScenario(file, { ...overrides, variables });
      for (const notice of scenario.notices) remarks.add(notice);
      for (const warning of scenario.warnings) remarks.add(`warning: ${describeProblem(warning)}`);
      good++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (errors.push(error) === 1)
        remarks.add(`warning: ${describeVariables(shownVariables(variables))} cannot run: ${error.message}`);
    }
    if (good > 0 && performance.now() > deadline) break;
  }
  if (good === 0) throw errors[0];
  return [...remarks];
}
