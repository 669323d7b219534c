import { isFolder } from "../../runtime/input/paths.ts";
import { passes } from "./check.ts";
import { importChecks } from "./import.ts";
import { playChecks } from "./play.ts";

const suites = { import: importChecks, play: playChecks };

const [dataFolder, ...chosen] = process.argv.slice(2);
if (dataFolder === undefined || !isFolder(dataFolder) || chosen.some((name) => !(name in suites))) {
  console.error(`usage: npm run validate -- DATA_FOLDER [${Object.keys(suites).join("] [")}]`);
  process.exit(2);
}

const show = (value: number) => (Number.isInteger(value) ? String(value) : value.toPrecision(4));
const counts = { passed: 0, failed: 0 };
for (const [name, suite] of Object.entries(suites)) {
  if (chosen.length > 0 && !chosen.includes(name)) continue;
  for await (const check of suite(dataFolder)) {
    counts[passes(check) ? "passed" : "failed"]++;
    const expected = show(check.expected) + (check.tolerance ? ` ± ${show(check.tolerance)}` : "");
    console.log(`${passes(check) ? "ok  " : "FAIL"}  ${check.name}: ${show(check.measured)} (expected ${expected})`);
  }
}
console.log(`${counts.passed} passed, ${counts.failed} failed`);
process.exitCode = counts.failed > 0 ? 1 : 0;
