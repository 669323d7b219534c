import { join, resolve } from "node:path";
import { expect, it } from "vitest";
import { findIni } from "../../../runtime/scenario/find-ini.ts";
import { scratchFolder } from "../support/scratch.ts";

it("takes a file, a folder's omnetpp.ini, or its only ini file", () => {
  const folder = scratchFolder({ "OMNETPP.INI": "", "base.ini": "", "one/studio.ini": "" });
  expect(findIni(join(folder, "base.ini"))).toBe(join(folder, "base.ini"));
  expect(findIni(folder)).toBe(join(folder, "OMNETPP.INI"));
  expect(findIni(join(folder, "one"))).toBe(join(folder, "one/studio.ini"));
});

it("knows the paper's scenario by two names", () => {
  expect(resolve(findIni("fixture"))).toBe(resolve("fixtures/paper/omnetpp.ini"));
  expect(findIni("paper")).toBe(findIni("fixture"));
});

it("refuses what is no scenario", () => {
  expect(() => findIni("fixtrue")).toThrow("did you mean fixture?");
  expect(() => findIni(scratchFolder({}))).toThrow("has no omnetpp.ini");
  expect(() => findIni(scratchFolder({ "a.ini": "", "b.ini": "" }))).toThrow("name one of a.ini, b.ini");
});
