import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import * as library from "../../runtime/index.ts";
import { packageRoot } from "../../runtime/support/package.ts";
import { allParameters } from "../../runtime/scenario/parameters.ts";
import { readStoredRun } from "../../runtime/commands/sweep/store.ts";
import { expectToPrintItsComments } from "../docs/example.ts";
import { scratchFolder } from "../runtime/support/scratch.ts";
import { inThisProcess } from "../system/support.ts";
import { fieldsOf, flagsOf } from "./surface.ts";

const here = import.meta.dirname;
const read = (...path: string[]) => readFileSync(join(...path), "utf8");
const printed = async (...args: string[]) => (await inThisProcess(...args)).stdout;

/** A null may since have become a value, as when a wrong result was corrected. */
const withoutNulls = (fields: Record<string, string>) =>
  Object.fromEntries(Object.entries(fields).map(([path, type]) => [path, type === "null" ? expect.any(String) : type]));

test("programs written against any release still compile", () => {
  const { stdout, status } = spawnSync(join(packageRoot, "node_modules/.bin/tsc"), ["-p", here], { encoding: "utf8" });
  expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
});

describe.each(readdirSync(here).filter((name) => /^\d+\.\d+\.\d+$/.test(name)))("release %s", (version) => {
  const release = join(here, version);
  const surface = JSON.parse(read(release, "surface.json"));
  const input = (name: string) => join(release, "inputs", name);

  function copyOf(name: string): string {
    const folder = scratchFolder({});
    cpSync(join(release, name), folder, { recursive: true });
    return folder;
  }

  test("its exports, machines and default settings are there", () => {
    expect(Object.fromEntries(Object.entries(library).map(([name, value]) => [name, typeof value]))).toMatchObject(
      surface.exports,
    );
    expect(Object.keys(library.machines)).toEqual(expect.arrayContaining(surface.machines));
    expect(fieldsOf(library.defaults())).toMatchObject(surface.defaults);
  });

  test("its commands take their flags", async () => {
    const flags = await flagsOf(printed);
    for (const [command, released] of Object.entries(surface.flags))
      expect(flags[command], command).toEqual(expect.arrayContaining(released));
  });

  test("its parameter keys take their values", () => {
    const byKey = new Map(allParameters.flatMap((one) => [one.key, ...(one.aliases ?? [])].map((key) => [key, one])));
    for (const [key, takes] of Object.entries(surface.parameters)) {
      const { kind, choices = [] } = byKey.get(key) ?? {};
      expect([kind, ...choices], key).toEqual(expect.arrayContaining(takes.split(" ")));
    }
  });

  test.each(Object.entries(surface.documents))("`%s --json` has its fields", async (line, fields) => {
    const args = line.split(" ").map((word) => (existsSync(input(word)) ? input(word) : word));
    expect(fieldsOf(JSON.parse(await printed(...args, "--json")))).toMatchObject(withoutNulls(fields));
  });

  test.each(readdirSync(join(release, "examples")))("its example %s prints what it did", (name) =>
    expectToPrintItsComments(read(release, "examples", name)),
  );

  test("its imported film opens with every block, and can be imported over", async () => {
    const [inf, blocks] = ["clip.inf", "clip.blocks"].map((name) => read(release, "film", name));
    const folder = scratchFolder({
      "omnetpp.ini": "[General]",
      "client0.cmd": "CONN_REQ 0\nMS_PLAY 9 clip",
      "disc/disc.dir": "clip",
      "disc/clip.inf": inf,
      "disc/clip.blocks": blocks,
    });
    const sizes: number[] = [];
    await library.simulate(folder, {
      watch: ({ messages }) => messages.subscribe(({ message }) => message.type === "DATA" && sizes.push(message.bits)),
    });
    expect(sizes).toEqual(blocks.trim().split("\n").slice(1).map(Number));
    expect((await inThisProcess("import", input("clip.csv"), "--out", join(folder, "disc"))).status).toBe(0);
  });

  test("its result folder takes a new run, whose files keep their names, columns and figures", async () => {
    const out = copyOf("result");
    expect((await inThisProcess("run", input("studio.ini"), "--out", out)).status).toBe(0);
    expect(readdirSync(out)).toEqual(expect.arrayContaining(readdirSync(join(release, "result"))));
    const both = (name: string, pattern: RegExp, replacement: string) =>
      [out, join(release, "result")].map((folder) => read(folder, name).replace(pattern, replacement).split("\n"));
    const [[columns], [releasedColumns]] = both("services.csv", /\n.*/s, "");
    expect(columns.slice(0, releasedColumns.length)).toBe(releasedColumns);
    const [figures, releasedFigures] = both("scalars.csv", /,[^,\n]*(,[^,\n]*)$/gm, "$1");
    expect(figures).toEqual(expect.arrayContaining(releasedFigures));
    const [series, releasedSeries] = both("result.vec", /^(?:vector \d+ (.*)|.*)$/gm, "$1");
    expect(series).toEqual(expect.arrayContaining(releasedSeries));
  });

  test("its study's runs are not reused by other code, but are kept and stay readable", async () => {
    const out = copyOf("study");
    const { status, stderr } = await inThisProcess("sweep", input("study.ini"), "--out", out, "--jobs", "1");
    expect([status, stderr]).toEqual([0, expect.stringContaining(", 0 reused")]);
    for (const name of readdirSync(join(release, "study/runs"))) {
      const stored = read(release, "study/runs", name);
      expect(read(out, "runs", name)).toBe(stored);
      expect(readStoredRun(join(out, "runs", name))).toEqual(JSON.parse(stored).record);
    }
    const fieldsIn = (folder: string) => fieldsOf(JSON.parse(read(folder, "study.json")));
    expect(fieldsIn(out)).toMatchObject(withoutNulls(fieldsIn(join(release, "study"))));
  });
});
