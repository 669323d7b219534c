import { expect, test } from "vitest";
import { scratchFolder } from "../runtime/support/scratch.ts";
import { brokenInvariants } from "./invariants.ts";
import { printScenario, randomScenario } from "./random-scenario.ts";
import { watch } from "./support.ts";

/** The last two are rare: a wind straight after a wind, and a play whose client has vanished after a recording. */
const SEEDS = [...Array(60).keys(), 9457, 9675];

test("random scripts keep every invariant", { timeout: 120_000 }, async () => {
  const seen = {
    overloads: 0,
    refusals: 0,
    errors: 0,
    evictions: 0,
    archived: 0,
    lost: 0,
    calm: 0,
    aborted: 0,
    rebuilt: 0,
  };
  for (const seed of SEEDS) {
    const files = randomScenario(seed);
    const run = await watch(scratchFolder(files)).catch((cause) => {
      throw new Error(printScenario(files), { cause });
    });
    expect(brokenInvariants(run), printScenario(files)).toEqual([]);
    const { server } = run.result;
    seen.overloads += server.overloadedRounds;
    seen.refusals += server.rejected;
    seen.aborted += server.aborted;
    seen.rebuilt += run.result.events.filter(({ event }) => event === "healthy").length;
    seen.errors += server.errors;
    seen.evictions += server.evictions;
    seen.archived += server.tape.writtenBits;
    seen.lost += run.facts("blockLost").length;
    seen.calm += Number(server.overloadedRounds === 0 && server.admitted > 0);
  }
  expect(
    Object.keys(seen).filter((what) => seen[what] === 0),
    "what the scenarios never came to",
  ).toEqual([]);
});
