import { expect, test } from "vitest";
import { digestOfSource } from "../../../runtime/support/package.ts";
import { scratchFolder } from "./scratch.ts";

test("the code's digest, which names stored runs, follows every source file and the dependencies", () => {
  const files = { "package.json": "{}", "machines/core/a.ts": "1", "runtime/b.ts": "2" };
  const digestWith = (changes) => digestOfSource(scratchFolder({ ...files, ...changes }));
  expect(digestWith({ "runtime/notes.md": "3" })).toBe(digestWith({}));
  for (const name of Object.keys(files)) expect(digestWith({ [name]: "other" }), name).not.toBe(digestWith({}));
});
