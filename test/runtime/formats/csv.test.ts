import { expect, it } from "vitest";
import { csvLine } from "../../../runtime/formats/csv/csv.ts";

it("keeps text that looks like a formula as text, and negative numbers as numbers", () => {
  expect(csvLine(["=1+1", "-take", "@x", " +2", -3, "a-b"])).toBe("'=1+1,'-take,'@x,' +2,-3,a-b\n");
});

it("quotes separators, and leaves missing values empty", () => {
  expect(csvLine(['a, "b"', null, "c;=d", Number.NaN])).toBe('"a, ""b""",,"c;=d",\n');
});
