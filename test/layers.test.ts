import { spawnSync } from "node:child_process";
import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../runtime/support/package.ts";
import { importsBetweenFolders, LAYERS, reachedFrom, sourceFiles, sourceOf } from "./docs/imports.ts";
import { scratchFolder } from "./runtime/support/scratch.ts";

test("no two folders import each other, at any depth", () => {
  const imports = importsBetweenFolders();
  expect(imports.get("machines/storage")).toContain("machines/network");
  expect([...imports.keys()].filter((folder) => reachedFrom(folder, imports).has(folder))).toEqual([]);
});

test("every folder has its place in the order", () => {
  const folders = sourceFiles().flatMap((file) => /^\w+\/[^/]+(?=\/)/.exec(file) ?? []);
  expect(new Set(folders)).toEqual(
    new Set(Object.entries(LAYERS).flatMap(([root, names]) => names.map((name) => `${root}/${name}`))),
  );
});

test("a command uses another's work, but never its text or its report", () => {
  const uses = sourceFiles().filter(
    (file) => /^runtime\/commands\/\w+\/[^/]+$/.test(file) && /"\.\.\/\w+\/(text|report)/.test(sourceOf(file)),
  );
  expect(uses).toEqual([]);
});

test("the linter fails on each import that goes the wrong way, types too, and on no other", () => {
  const folders = Object.entries(LAYERS).flatMap(([root, names]) => names.map((name) => `${root}/${name}`));
  const files = { "biome.json": sourceOf("biome.json"), ".gitignore": "dist" };
  const wrong: string[] = [];
  for (const [rank, from] of folders.entries()) {
    for (const [otherRank, to] of folders.entries()) {
      const file = `${from}/inner/${to.replace("/", "-")}.ts`;
      files[file] = `export type { A } from "${relative(dirname(file), to)}/a.ts";`;
      if (otherRank > rank) wrong.push(file);
    }
  }
  const args = ["lint", "--only=style/noRestrictedImports", "--reporter=github", "--max-diagnostics=none"];
  const cwd = scratchFolder(files);
  const { stdout, status } = spawnSync(join(packageRoot, "node_modules/.bin/biome"), args, { cwd, encoding: "utf8" });
  const refused = [...stdout.matchAll(/file=[^,]*?((?:machines|runtime)\/\w+\/inner\/[^,]+)/g)].map(([, file]) => file);
  expect([status, refused.sort()]).toEqual([1, wrong.sort()]);
});
