import { readFileSync } from "node:fs";
import { test } from "vitest";
import { expectToPrintItsComments } from "./example.ts";

const examples = [...readFileSync("docs/library.md", "utf8").matchAll(/```ts\n(.*?)```/gs)].map(([, code], index) => [
  index + 1,
  code,
]);

test.each(examples)("the library's example %i prints what its comments say", (_, code) =>
  expectToPrintItsComments(code),
);
