import { expect, test } from "vitest";
import { loadScenario } from "../../../../runtime/scenario/load.ts";
import { atFirstPoint, readStudy } from "../../../../runtime/scenario/study.ts";
import { scenarioWith } from "../../../validation/scratch.ts";

/** `@{` stands for the dollar and brace, which the linter takes for a slip. */
const linesOf = (text: string) => text.replaceAll("@", "$").split("\n");
const pointsOf = (text: string, set?: string) =>
  readStudy("study.ini", { lines: linesOf(text), set: set ? linesOf(set) : [] }).points.map((point) =>
    Object.values(point).join(" "),
  );
const TWO = "CopySpeed = @{a=1,2}\nResourceMax = @{b=10,20}";

test.each([
  ["CopySpeed = @{0.1..0.3 step 0.1}", ["0.1", "0.2", "0.3"]],
  ["CopySpeed = @{1..10 step 4, 100}", ["1", "5", "9", "100"]],
  ["CopySpeed = @{20..0 step -10}", ["20", "10", "0"]],
  ["CopySpeed = @{1e-4..2e-4 step 1e-4}", ["0.0001", "0.0002"]],
  ["OsServiceRound = @{0.5s..1s step 0.5s}", ["0.5s", "1s"]],
  ['Film.a.source = @{"a,b", f(1,2), ../c}', ['"a,b"', "f(1,2)", "../c"]],
  [TWO, ["1 10", "1 20", "2 10", "2 20"]],
  ["CopySpeed = @{a=1,2}\nResourceMax = @{b=10,20 ! a}", ["1 10", "2 20"]],
  [`${TWO}\nconstraint = @b == 10 * @a || !(@{a} < 2)`, ["1 10", "2 10", "2 20"]],
  ["OsServiceRound = @{r=500ms,2s}\nconstraint = @r < 1s", ["500ms"]],
])("expands %j", (text, points) => expect(pointsOf(text)).toEqual(points));

test("--set pins or replaces a variable under any spelling of its key", () => {
  expect(pointsOf(TWO, "Server.CopySpeed=3")).toEqual(["10", "20"]);
  expect(pointsOf(TWO, "Server.ResourceMax=@{b=30}")).toEqual(["1 30", "2 30"]);
});

test.each([
  ["CopySpeed = @{5..1}", "is empty"],
  ["CopySpeed = @{}", "empty value"],
  ["CopySpeed = @{1..5 step 0}", "step of zero"],
  ["CopySpeed = @{speed}", "not defined"],
  ["CopySpeed = @{1..1e12}", "more than 100,000"],
  ["CopySpeed = @{1..1000}\nResourceMax = @{1..1000}", "more than 100,000"],
  ["repeat = 1000000", "more than 100,000"],
  ["CopySpeed = @{a=1,2}\nResourceMax = @{1,2,3 ! a}", "has 3 values"],
  ["CopySpeed = @{a=1,2 ! a}", "with itself"],
  ["CopySpeed = @{1,2", "not closed"],
  [`${TWO}\nconstraint = @a > 2`, "leaves no run"],
  [`${TWO}\nconstraint = process.exit(1)`, 'cannot have "process"'],
])("refuses %j", (text, cause) => expect(() => pointsOf(text)).toThrow(new RegExp(`^study.ini:\\d: .*${cause}`)));

test("a repetition adds to the seed, unless the seed is a variable", async () => {
  const seedOf = async (text: string) =>
    (await loadScenario(scenarioWith({ "omnetpp.ini": linesOf(text).join("\n") }), { variables: {}, repetition: 2 }))
      .seed;
  expect([
    await seedOf("repeat = 3"),
    await seedOf("seed-set = 7"),
    await seedOf("seed-set = 1@{repetition}0"),
  ]).toEqual([2, 9, 120]);
});

test("a single run points to sweep, while the first point loads", async () => {
  await expect(loadScenario("round-length")).rejects.toThrow(/omnetpp.ini:\d+: .*sweep/);
  expect((await loadScenario("round-length", atFirstPoint("round-length"))).settings.server.diskRound).toBe(0.25e9);
});
