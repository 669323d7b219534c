/** `npm run soak -- COUNT [FIRST]` checks that many seeds, and prints each that fails with its scenario. */
import { VERDICTS } from "../../runtime/simulation/result.ts";
import { soak } from "./soak.ts";

const [count = 1000, first = 0] = process.argv.slice(2).map(Number);
if (!(count >= 1 && first >= 0)) throw new Error("give the number of seeds, and optionally the first");

const tally = Object.fromEntries(VERDICTS.map((verdict) => [verdict, 0]));
let failures = 0;
for (let seed = first; seed < first + count; seed++) {
  const { runs, faults, scenario } = await soak(seed);
  for (const { result } of runs) tally[result.verdict]++;
  if (faults.length === 0) continue;
  failures++;
  console.log(`Seed ${seed} breaks: ${faults.join("; ")}\n${scenario}\n`);
}
const verdicts = VERDICTS.map((verdict) => `${verdict} ${tally[verdict]}`).join(", ");
console.log(`Seeds ${first} to ${first + count - 1}: ${failures} broke a check. Verdicts: ${verdicts}`);
process.exitCode = Math.min(1, failures);
