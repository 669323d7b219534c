import { describe, expect, it } from "vitest";
import { Fingerprint, hashOf } from "../../../runtime/kernel/fingerprint.ts";

const usual = { at: 5, from: "a", to: "b", type: "DATA", streamId: 1, bits: 0 as number | undefined };

function printOf(...changes: Partial<typeof usual>[]): string {
  const fingerprint = new Fingerprint();
  for (const change of changes) {
    const { at, from, to, ...message } = { ...usual, ...change };
    fingerprint.add(at, hashOf(from), hashOf(to), message);
  }
  return fingerprint.toString();
}

describe("the fingerprint", () => {
  it("is 16 hex digits, the same for the same messages", () => {
    expect(printOf({}, { at: 6 })).toMatch(/^[0-9a-f]{16}$/);
    expect(printOf({}, { at: 6 })).toBe(printOf({}, { at: 6 }));
  });

  it.each([
    { at: 6 },
    { at: 5 + 2 ** 32 },
    { from: "c" },
    { to: "c" },
    { from: "b", to: "a" },
    { type: "DATB" },
    { streamId: 2 },
    { bits: 1 },
    { bits: 2 ** 32 },
    { bits: undefined },
  ])("changes when one message among others has %o", (change) => {
    expect(printOf({}, change, {})).not.toBe(printOf({}, {}, {}));
  });

  it("changes with the order and the number of messages", () => {
    const other = { streamId: 2 };
    expect(new Set([printOf({}, other), printOf(other, {}), printOf({}), printOf({}, {}), printOf()]).size).toBe(5);
  });

  it("hashes names with FNV-1a", () => {
    expect(["", "a", "foobar"].map((text) => hashOf(text) >>> 0)).toEqual([0x811c9dc5, 0xe40c292c, 0xbf9cf968]);
  });
});
