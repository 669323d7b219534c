import { expect, test } from "vitest";
import { fixtureNames, loadScenario } from "../../runtime/scenario/load.ts";
import { atFirstPoint } from "../../runtime/scenario/study.ts";
import { Simulation } from "../../runtime/simulation/simulation.ts";
import { scratchFolder } from "../runtime/support/scratch.ts";
import { printScenario, randomScenario } from "../soak/scenario/random-scenario.ts";

/** XState's interpreter is too slow for all of this in `npm test`. `npm run test:reference` does the rest. */
const { mostTasks, seeds } = process.env.WHOLE_RUNS
  ? { mostTasks: Infinity, seeds: 100 }
  : { mostTasks: 25_000, seeds: 15 };

async function bothWays(source: string, options = {}) {
  const scenario = await loadScenario(source, options);
  return [false, true].map((reference) => {
    const simulation = new Simulation(scenario, { reference });
    simulation.start();
    simulation.advance(Infinity, mostTasks);
    return simulation.finish();
  });
}

test.each(fixtureNames())("%s gives the same result on XState's own interpreter", async (name) => {
  const [fast, reference] = await bothWays(name, atFirstPoint(name, {}));
  expect(fast).toEqual(reference);
});

test("so do random scenarios", { timeout: 300_000 }, async () => {
  for (let seed = 0; seed < seeds; seed++) {
    const scenario = randomScenario(seed);
    const [fast, reference] = await bothWays(scratchFolder(scenario.files));
    expect(fast, printScenario(scenario)).toEqual(reference);
  }
});
