import fc from "fast-check";
import { expect } from "vitest";
import { InputError } from "../../../runtime/support/problem.ts";

/** The text with a few stretches cut out or replaced by scraps. */
export function damaged(clean: string, scraps: readonly string[]): fc.Arbitrary<string> {
  const edit = fc.record({ at: fc.nat(clean.length), cut: fc.nat(6), scrap: fc.constantFrom("", ...scraps) });
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce((text, { at, cut, scrap }) => text.slice(0, at) + scrap + text.slice(at + cut), clean),
    );
}

/** What `read` gives, or undefined if it refuses with a place and advice on every line. */
export function resultOrRefusal<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const line of error.message.split("\n")) expect(line).toMatch(/^\S+: .+; .+$/);
    expect(error.message).not.toMatch(/NaN|undefined/);
    return undefined;
  }
}

export const MUTATIONS = { seed: 1, numRuns: Number(process.env.MUTATIONS ?? 150) };
