import { describe, expect, it } from "vitest";
import { blocksOf, importFile, range, scratch, sum } from "./support.ts";
import { ALL_TRACES, BLOCKS, TRACES } from "./traces.ts";

const { importText, write, folder } = scratch();

const SAVED_AS: Record<string, (text: string) => string | Buffer> = {
  "it is": (text) => text,
  "UTF-16 with CRLF": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "Windows-1252 under a title": (text) => Buffer.from(`Aufnahme für Studio 2\n# geprüft\n${text}`, "latin1"),
  "CR with blank lines and stray spaces": (text) => text.trimEnd().replaceAll("\n", " \r\r\t"),
  "other letter case": (text) => text.toLowerCase(),
};

describe.each(ALL_TRACES)("%s", (_, { layout, text, options }) => {
  it.each(Object.entries(SAVED_AS))("is read when saved as %s", async (_, save) => {
    const film = await importText(save(text), options);
    expect(film).toMatchObject({ layout, frames: 12, bits: sum(BLOCKS), spec: { frameRate: 25, framesPerBlock: 4 } });
    expect(blocksOf(film)).toEqual(BLOCKS);
  });
});

it.each([";", "\t", " "])("reads decimal commas between %j", async (separator) => {
  const rows = range(50).map((n) => [n, "P", 100, 1, (n * 0.04).toFixed(3).replace(".", ",")].join(separator));
  expect(await importText(rows.join("\n"))).toMatchObject({ bits: 50 * 800, spec: { frameRate: 25 } });
});

it("takes each second's own bits from mpeg_stat's overlapping sums", async () => {
  const text =
    "/* Rate file output from a.mpg */\n11\n12\n1000\nCHANGE in picture rate from 3 to 4\n14\n15\n2000\n900\n";
  const film = await importText(text, { fps: 3 });
  expect(film).toMatchObject({ layout: "mpeg_stat rates", unit: "bits", frames: 7 });
  expect(blocksOf(film)).toEqual([1000, 2000, 900 / 3]);
});

describe("refusals", () => {
  it.each([
    ["sizes alone", "500\n600\n", {}, /:1: .*--unit.*Film\.clip\.unit.*--fps.*Film\.clip\.fps/],
    ["sizes with a unit but no rate", "500\n600\n", { unit: "bits" }, /--fps/],
    ["mpeg_stat with no rate", TRACES.mpeg_stat.text, {}, /--fps/],
    ["a named size with no unit", "time,size\n0,5\n0.04,6\n", {}, /:1: the sizes have no unit/],
    ["kilobytes", "time,size [kB]\n0,5\n0.04,6\n", { unit: "bytes" }, /:1: .*not in plain bits or bytes/],
    ["a unit against the header", TRACES.asu.text, { unit: "bytes" }, /:1: the sizes are in bits/],
    ["1,500", "500\n600\n1,500\n", { fps: 25, unit: "bits" }, /:3: .*ambiguous/],
    ["1.000", "500\n600\n1.000\n", { fps: 25, unit: "bits" }, /:3: .*ambiguous/],
    ["a damaged first row", "5oo\n600\n700\n", { fps: 25, unit: "bits" }, /:1: .*not a number/],
    ["a damaged first row of ffprobe's", TRACES["tracks known by index"].text.replace("packet", "pocket"), {}, /:1: /],
    ["a spreadsheet's error", "500\n#DIV/0!\n700\n", { fps: 25, unit: "bits" }, /:2: .*not a number/],
    ["a negative size", "1 I 0 500\n2 P 40 -7\n", {}, /:2: .*0 or more/],
    ["a row cut short", `${TRACES.berlin.text}13 I 480`, {}, /:13: .*4 columns/],
    ["frame numbers before sizes", "1 50\n2 60\n3 70\n", { fps: 25, unit: "bits" }, /:1: .*name the columns/],
    ["JSON cut short", TRACES["JSON packets"].text.slice(0, 900), {}, /cut short/],
    ["sound alone", "packet,audio,0,0.000000,417,K_\n", {}, /no video track/],
    [
      "unmarked sound",
      range(40)
        .map((n) => `packet,${n},${n % 3 ? "K_" : "__"}`)
        .join("\n"),
      {},
      /-select_streams/,
    ],
    ["an empty file", "", {}, /no frames/],
  ] as const)("refuses %s", async (_, text, options, message) => {
    await expect(importText(text, options)).rejects.toThrow(message);
  });

  it("blames a missing file or a folder on the line that names it", async () => {
    await expect(importFile(`${write("")}.gone`)).rejects.toThrow(/^omnetpp\.ini:7: .*does not exist/);
    await expect(importFile(folder)).rejects.toThrow(/^omnetpp\.ini:7: .*is a folder/);
  });
});

it("keeps the varying frame rate of presentation times", async () => {
  const times = [...range(100).map((frame) => frame / 10), ...range(500).map((frame) => 10 + frame / 50)];
  const rows = times.map((time) => `${time.toFixed(2)},10000\n`).join("");
  const blocks = blocksOf(await importText(`presentation time [s],size [bytes]\n${rows}`));
  expect(Math.max(...blocks) / blocks[0]).toBeCloseTo(5, 0);
});
