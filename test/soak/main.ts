/** `npm run soak -- COUNT [FIRST]` runs that many random scenarios, and prints each that breaks an invariant. */
import { rmSync } from "node:fs";
import { brokenInvariants } from "../system/invariants.ts";
import { printScenario, randomScenario } from "../system/random-scenario.ts";
import { watch } from "../system/support.ts";
import { scenarioWith } from "../validation/scratch.ts";

const [count = 1000, first = 0] = process.argv.slice(2).map(Number);
if (!(count >= 1 && first >= 0)) throw new Error("give the number of seeds, and optionally the first");

let failures = 0;
for (let seed = first; seed < first + count; seed++) {
  const files = randomScenario(seed);
  const folder = scenarioWith(files);
  const broken = await watch(folder).then(brokenInvariants, (error) => [String(error)]);
  rmSync(folder, { recursive: true });
  if (broken.length === 0) continue;
  failures++;
  console.log(`Seed ${seed} breaks: ${broken.join("; ")}\n${printScenario(files)}\n`);
}
console.log(`Seeds ${first} to ${first + count - 1}: ${failures} failed`);
process.exitCode = Math.min(1, failures);
