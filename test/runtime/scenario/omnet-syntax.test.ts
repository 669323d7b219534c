// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are study variables

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { check, simulate, sweep } from "../../../runtime/index.ts";
import { ini } from "../../system/support.ts";
import { scratchFolder } from "../support/scratch.ts";

const folderWith = (...lines: string[]) => scratchFolder({ "omnetpp.ini": ini(...lines) });
const settingOf = async (key: string, lines: string[], options = {}) =>
  (await check(folderWith(...lines), options)).parameters.find((one) => one.key === key).value;
async function seedsOf(...lines: string[]) {
  const { points } = await sweep(folderWith("sim-time-limit = 1s", "repeat = 2", ...lines), { jobs: 1 });
  return points.map(({ runs }) => runs.map(({ seed }) => seed));
}

test("sections are searched in C3 order", async () => {
  const lines = [
    "[Big]",
    "CopySpeed = 2",
    "[Fast]",
    "CopySpeed = 3",
    "[Ssd]",
    "[X]",
    "extends = Big, Fast",
    "[Y]",
    "extends = Big, Ssd",
    "[Z]",
    "extends = X, Y",
  ];
  expect(await settingOf("Server.CopySpeed", lines, { config: "Z" })).toBe("2");
});

test("an indented line continues a value, but an indented setting is its own", async () => {
  const lines = ["**.rng-0 = 1", "sim-time-limit = 1h # and", "   30min", "   CopySpeed = 3"];
  expect([await settingOf("sim-time-limit", lines), await settingOf("Server.CopySpeed", lines)]).toEqual([
    "1h 30min",
    "3",
  ]);
});

test("a run knows its number, in the order of the loops", async () => {
  const lines = [
    "seed-set = ${runnumber}",
    "CopySpeed = ${c=1,4,",
    "  9}",
    "constraint = sqrt($c) < 3",
    "  && $c ^ 2 != 2",
  ];
  expect(await seedsOf(...lines)).toEqual([
    [0, 1],
    [2, 3],
  ]);
  expect(await seedsOf(...lines, "iteration-nesting-order = repetition, *")).toEqual([
    [0, 2],
    [1, 3],
  ]);
});

test("a variable may move with the repetition", async () => {
  expect(await seedsOf("seed-set = ${11,22 ! repetition}")).toEqual([[11, 22]]);
  await expect(seedsOf("seed-set = ${11 ! repetition}")).rejects.toThrow(/:4: .* none for repetition 1/);
});

test("a comment in C's form is named as such", () =>
  expect(check(folderWith('Film.b.source = "b.mp4" // news'))).rejects.toThrow(/:2: .*begin a comment with #/));

test("result files name their config, and have each vector's rows together", async () => {
  const out = scratchFolder({});
  const lines = [
    "sim-time-limit = 9s",
    "Film.a.bitRate = 1Mbps",
    "Film.a.duration = 1min",
    "Workload.clients = 2",
    "[Config Late]",
    "Server.filmPath = /${configname}",
  ];
  await simulate(folderWith(...lines), { config: "late", out });
  const text = readFileSync(join(out, "result.vec"), "utf8");
  expect(text).toMatch(/attr configname Late\n.*config Server.filmPath \/Late\n/s);
  const ids = [...text.matchAll(/^(\d+)\t/gm)].map(([, id]) => Number(id));
  expect([ids.length > new Set(ids).size, ids]).toEqual([true, ids.toSorted((a, b) => a - b)]);
});
