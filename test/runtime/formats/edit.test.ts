import { expect, test } from "vitest";
import { settingsIn, withSetting } from "../../../runtime/formats/ini/edit.ts";

const TEXT = [
  "# Mine",
  "[General]",
  "Streams.a.count = 8   # two rooms",
  "Streams.*.codec = dv25",
  "sim-time-limit = 1h",
  "  30min",
  "CopySpeed = 2",
  "",
  "[Config B]",
  "Network.rate = 1Gbps",
  "",
].join("\n");

const changeOf = (text: string) =>
  text.split("\n").flatMap((line, at) => (TEXT.includes(`${line}\n`) ? [] : `${at + 1}: ${line}`));

test("a value changes in its line, under any of its names, and its comment stays", () => {
  expect(changeOf(withSetting(TEXT, ["streams.A.count"], "9"))).toEqual(["3: Streams.a.count = 9   # two rooms"]);
  expect(changeOf(withSetting(TEXT, ["Server.CopySpeed", "CopySpeed"], "3"))).toEqual(["7: CopySpeed = 3"]);
  expect(withSetting(TEXT, ["Streams.a.count"], undefined)).toContain("[General]\n# two rooms\n");
});

test("a new key goes into the general section, above any pattern that would win", () => {
  expect(changeOf(withSetting(TEXT, ["Streams.b.codec"], "dv50"))).toEqual(["4: Streams.b.codec = dv50"]);
  expect(changeOf(withSetting(TEXT, ["Network.rate"], "2Gbps"))).toEqual(["8: Network.rate = 2Gbps"]);
});

test("a continued value is read and replaced whole, and a value with # survives", () => {
  expect(settingsIn(TEXT)(["sim-time-limit"])).toBe("1h 30min");
  expect(withSetting(TEXT, ["sim-time-limit"], "5s")).toContain("= 5s\nCopySpeed");
  expect(settingsIn(withSetting(TEXT, ["Film.a.source"], "take.#.dpx"))(["Film.a.source"])).toBe("take.#.dpx");
});

test.each([
  ["an include", "[General]\ninclude a.ini\n", "[General]\nA.b = 5\ninclude a.ini\n"],
  ["a pattern above it", "[General]\n**.b = 4\nA.b = 1 # x", "[General]\nA.b = 5 # x\n**.b = 4"],
  ["an indented include", "[General]\nA.b = 1\n  include a.ini", "[General]\nA.b = 5\n  include a.ini"],
  ["another heading", "[Config General]\nA.b = 1", "[Config General]\nA.b = 5"],
  ["a comment within the value", "[General]\nA.b = 1h\n  # more\n  8min\nC = 1", "[General]\nA.b = 5\n# more\nC = 1"],
])("an edit counts and loses nothing with %s", (_, before, after) => {
  expect(withSetting(before, ["A.b"], "5")).toBe(after);
});

test.each(["*", "Studio"])("a key after the network's name %s is the same key", (network) => {
  const text = `${network}.Server.volume.disks = 12`;
  expect(withSetting(text, ["Server.volume.disks"], "6")).toBe(`${network}.Server.volume.disks = 6`);
});
