import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readLines, readText, streamLines } from "../../../runtime/support/text.ts";
import { scratchFolder } from "./scratch.ts";

const from = { file: "omnetpp.ini", line: 3 };
const fileOf = (content: string | Uint8Array) => join(scratchFolder({ sample: content }), "sample");

async function streamed(file: string): Promise<string[]> {
  const batches = [];
  for await (const batch of streamLines(file, from)) batches.push(batch);
  return batches.flat();
}

describe("text as people save it", () => {
  const clean = "Grüße\n\n5 € a block\n";
  const utf16 = (text: string) => Buffer.from(text, "utf16le");

  it.each([
    ["UTF-8", clean],
    ["a byte-order mark", `\ufeff${clean}`],
    ["UTF-16 LE", utf16(`\ufeff${clean}`)],
    ["UTF-16 BE", utf16(`\ufeff${clean}`).swap16()],
    ["unmarked UTF-16 LE", utf16(clean)],
    ["unmarked UTF-16 BE", utf16(clean).swap16()],
    ["Windows-1252", Buffer.from(clean.replace("€", "\x80"), "latin1")],
    ["CRLF", clean.replaceAll("\n", "\r\n")],
    ["CR", clean.replaceAll("\n", "\r")],
    ["no final newline", clean.trimEnd()],
  ])("reads %s, whole and streamed", async (_, content) => {
    const file = fileOf(content);
    const lines = ["Grüße", "", "5 € a block"];
    expect(readLines(file, from)).toEqual(lines.map((text, index) => ({ text, place: { file, line: index + 1 } })));
    expect(await streamed(file)).toEqual(lines);
  });

  it.each([1, 2, 3])("keeps characters and CRLF whole %i bytes before a chunk ends", async (bytes) => {
    const padding = "x".repeat(2 ** 20 - bytes);
    const lines = await streamed(fileOf(`${padding}ü\r\n€\r\n`));
    expect(lines.map((line) => line.slice(-2))).toEqual(["xü", "€"]);
  });
});

describe("files that cannot be read", () => {
  it("are refused where they were named", async () => {
    const folder = scratchFolder({ binary: Buffer.from([1, 2, 0, 0, 200, 9, 7, 7]), big: Buffer.alloc(16e6 + 1, "a") });
    expect(() => readText(join(folder, "absent"), from)).toThrow(/^omnetpp.ini:3: .*does not exist/);
    expect(() => readText(folder, from)).toThrow(/is a folder/);
    expect(() => readText(join(folder, "binary"), from)).toThrow(/not a text file/);
    expect(() => readText(join(folder, "big"), from)).toThrow(/16 MB/);
    await expect(streamed(join(folder, "absent"))).rejects.toThrow(/^omnetpp.ini:3: .*does not exist/);
  });

  it("include a trace of more than 20 million lines", async () => {
    const drain = async () => {
      for await (const _ of streamLines(fileOf(Buffer.alloc(20e6 + 1, "\n")), from));
    };
    await expect(drain()).rejects.toThrow(/more than 20 million lines/);
  });
});
