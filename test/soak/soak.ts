import { disagreements } from "./checker/compare.ts";
import { brokenInvariants } from "./invariants.ts";
import { improvements } from "./monotonic.ts";
import { type Run, runCase } from "./run.ts";
import { randomPair } from "./scenario/pair.ts";
import { printScenario, randomScenario } from "./scenario/random-scenario.ts";

const SEEDS_PER_PAIR = 5;

export const faultsOf = (run: Run): string[] => [
  ...disagreements(run.result, run.account, run.settings),
  ...brokenInvariants(run),
];

/** Runs one seed's scenario, or its pair of a mild and a harsh one, and gives all that was wrong. */
export async function soak(seed: number) {
  const cases = seed % SEEDS_PER_PAIR === SEEDS_PER_PAIR - 1 ? randomPair(seed) : [randomScenario(seed)];
  const runs: Run[] = [];
  const faults: string[] = [];
  try {
    for (const one of cases) runs.push(await runCase(one));
    faults.push(...runs.flatMap(faultsOf), ...(runs.length > 1 ? improvements(runs[0], runs[1]) : []));
  } catch (error) {
    faults.push(String(error));
  }
  return { runs, faults, scenario: cases.map(printScenario).join("\n=== and with more hardship\n") };
}
