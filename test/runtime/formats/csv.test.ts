import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { csvLine, writeCsv } from "../../../runtime/formats/csv/csv.ts";
import { scratchFolder } from "../support/scratch.ts";

it("keeps text that looks like a formula as text, and negative numbers as numbers", () => {
  expect(csvLine(["=1+1", "-take", "@x", " +2", -3, "a-b"])).toBe("'=1+1,'-take,'@x,' +2,-3,a-b\n");
});

it("quotes separators, and leaves missing values empty", () => {
  const file = join(scratchFolder({}), "table.csv");
  writeCsv(
    file,
    ["film", "late"],
    [
      ['a, "b"', null],
      ["c;=d", Number.NaN],
    ],
  );
  expect(readFileSync(file, "utf8")).toBe('film,late\n"a, ""b""",\n"c;=d",\n');
});
