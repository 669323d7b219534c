import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { generatedPages, inDocs } from "./generators.ts";

test("the generated docs are up to date", async () => {
  const pages = await generatedPages();
  const onDisk = (path: string) => (existsSync(inDocs(path)) ? readFileSync(inDocs(path), "utf8") : undefined);
  const charts = readdirSync(inDocs("machines")).map((name) => `machines/${name}`);
  const stale = [...new Set([...Object.keys(pages), ...charts])].filter((path) => onDisk(path) !== pages[path]);
  expect(stale, "run `npm run docs`").toEqual([]);
});
