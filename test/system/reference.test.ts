import { expect, test } from "vitest";
import { Simulation } from "../../runtime/run/simulation.ts";
import { fixtureNames, loadScenario } from "../../runtime/scenario/load.ts";
import { atFirstPoint } from "../../runtime/study/study.ts";
import { scratchFolder } from "../runtime/input/scratch.ts";
import { printScenario, randomScenario } from "./random-scenario.ts";

async function bothWays(source: string, options = {}) {
  const scenario = await loadScenario(source, options);
  return [false, true].map((reference) => new Simulation(scenario, { reference }).run());
}

test.each(fixtureNames())("%s gives the same result on XState's own interpreter", async (name) => {
  const [fast, reference] = await bothWays(name, atFirstPoint(name, {}));
  expect(fast).toEqual(reference);
});

test("so do random scenarios", async () => {
  for (let seed = 0; seed < 40; seed++) {
    const files = randomScenario(seed);
    const [fast, reference] = await bothWays(scratchFolder(files));
    expect(fast, printScenario(files)).toEqual(reference);
  }
});
