import { join } from "node:path";
import { expect, it } from "vitest";
import { readIoTrace } from "../../../runtime/formats/io-trace/read-io-trace.ts";
import { refuseIfTooLong } from "../../../runtime/support/text.ts";
import { importFile } from "../formats/video/support.ts";
import { scratchFolder } from "./scratch.ts";

const fileOf = (start: string, lineEnds: number, end = "") =>
  join(scratchFolder({ trace: start + "\n".repeat(lineEnds) + end }), "trace");

it("allows 20 million lines, and counts a last one with no line end", async () => {
  const place = { file: "import" };
  await refuseIfTooLong(fileOf("500", 20e6), place);
  await expect(refuseIfTooLong(fileOf("500", 20e6, "600"), place)).rejects.toThrow(/more than 20 million lines/);
});

it("refuses an overlong trace before parsing its rows", async () => {
  const frames = fileOf("1 I 0 500\n2 P 40 600\n3 P 80 -7", 20e6);
  await expect(importFile(frames)).rejects.toThrow(/more than 20 million lines/);
  const requests = fileOf(`0,8,512,R,0\n${"0,8,-1,R,0\n".repeat(30)}`, 20e6);
  await expect(readIoTrace(requests)).rejects.toThrow(/more than 20 million lines/);
});
