/** One figure set beside an independent one. It passes within `tolerance`, which is absolute and 0 by default. */
export interface Check {
  readonly name: string;
  readonly measured: number;
  readonly expected: number;
  readonly tolerance?: number;
  readonly bound?: "at most" | "at least";
}

export const atMost = (name: string, measured: number, expected: number): Check => ({
  name,
  measured,
  expected,
  bound: "at most",
});
export const atLeast = (name: string, measured: number, expected: number): Check => ({
  name,
  measured,
  expected,
  bound: "at least",
});

function passes({ measured, expected, tolerance = 0, bound }: Check): boolean {
  if (bound) return bound === "at most" ? measured <= expected : measured >= expected;
  return Math.abs(measured - expected) <= tolerance;
}

const show = (value: number) => (Number.isInteger(value) ? String(value) : String(Number(value.toPrecision(4))));

function describeCheck(check: Check): string {
  const { name, measured, expected, tolerance, bound = "expected" } = check;
  return `${passes(check) ? "ok  " : "FAIL"}  ${name}: ${show(measured)} (${bound} ${show(expected)}${tolerance ? ` ± ${show(tolerance)}` : ""})`;
}

/** Prints the checks of the chosen suites, or of all, and sets the exit status. */
export async function runSuites(
  suites: Record<string, (folder?) => AsyncGenerator<Check>>,
  chosen: string[],
  dataFolder?: string,
) {
  const unknown = chosen.find((name) => !(name in suites));
  if (unknown) throw new Error(`no suite is named ${unknown}; choose from ${Object.keys(suites).join(", ")}`);
  const counts = { passed: 0, failed: 0 };
  for (const name of chosen.length > 0 ? chosen : Object.keys(suites)) {
    for await (const check of suites[name](dataFolder)) {
      counts[passes(check) ? "passed" : "failed"]++;
      console.log(describeCheck(check));
    }
  }
  console.log(`${counts.passed} passed, ${counts.failed} failed`);
  process.exitCode = counts.failed > 0 ? 1 : 0;
}
