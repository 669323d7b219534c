/** `npm run soak -- COUNT [FIRST]` checks that many seeds, and prints each that fails with its scenario. */
import { VERDICTS } from "../../runtime/simulation/result.ts";
import { soak } from "./soak.ts";

const [count = 1000, first = 0] = process.argv.slice(2).map(Number);
if (!(count >= 1 && first >= 0)) throw new Error("give the number of seeds, and optionally the first");

/** Far more than a scenario should take. */
const [SETUP_SECONDS, SECONDS_PER_MESSAGE] = [3, 1e-4];

const tally = Object.fromEntries(VERDICTS.map((verdict) => [verdict, 0]));
let failures = 0;
for (let seed = first; seed < first + count; seed++) {
  const start = performance.now();
  const { runs, faults, scenario } = await soak(seed);
  const [seconds, messages] = [
    (performance.now() - start) / 1000,
    runs.reduce((sum, { result }) => sum + result.messages, 0),
  ];
  // A time depends on the computer, so this fails nothing.
  if (seconds > SETUP_SECONDS + messages * SECONDS_PER_MESSAGE)
    console.log(`Seed ${seed} is slow: ${seconds.toFixed(1)} s for ${messages} messages\n${scenario}\n`);
  for (const { result } of runs) tally[result.verdict]++;
  if (faults.length === 0) continue;
  failures++;
  console.log(`Seed ${seed} breaks: ${faults.join("; ")}\n${scenario}\n`);
}
const verdicts = VERDICTS.map((verdict) => `${verdict} ${tally[verdict]}`).join(", ");
console.log(`Seeds ${first} to ${first + count - 1}: ${failures} broke a check. Verdicts: ${verdicts}`);
process.exitCode = Math.min(1, failures);
