import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { scratchFolder } from "../runtime/support/scratch.ts";

const modules = { studiosim: resolve("runtime/index.ts"), rxjs: createRequire(import.meta.url).resolve("rxjs") };

/** Runs an example of the library, in which a comment after each `console.log` says what it prints. */
export async function expectToPrintItsComments(code: string): Promise<void> {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  const folder = scratchFolder({
    "example.mts": code.replace(/from "(\w+)"/g, (_, name) => `from ${JSON.stringify(modules[name])}`),
  });
  await import(join(folder, "example.mts"));
  const promised = [...code.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, printed]) => printed);
  expect(promised).not.toEqual([]);
  expect(log.mock.calls.map((values) => values.join(" "))).toEqual(promised);
}
