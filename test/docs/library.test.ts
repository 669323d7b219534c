import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { scratchFolder } from "../runtime/input/scratch.ts";

const examples = [...readFileSync("docs/library.md", "utf8").matchAll(/```ts\n(.*?)```/gs)].map(([, code], index) => [
  index + 1,
  code,
]);
const modules = { studiosim: resolve("runtime/index.ts"), rxjs: createRequire(import.meta.url).resolve("rxjs") };

test.each(examples)("the library's example %i prints what its comments say", async (_, code) => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const folder = scratchFolder({
    "example.mts": code.replace(/from "(\w+)"/g, (_, name) => `from ${JSON.stringify(modules[name])}`),
  });
  await import(join(folder, "example.mts"));
  const promised = [...code.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, printed]) => printed);
  expect(promised).not.toEqual([]);
  expect(log.mock.calls.map((values) => values.join(" "))).toEqual(promised);
});
