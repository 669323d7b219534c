import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readXml } from "../../runtime/formats/mdl/xml.ts";
import { catalogue } from "../../runtime/views/charts/catalogue.ts";
import { generatedPages, inDocs } from "./generators.ts";
import { declaredMessages } from "./messages.ts";

test("the generated docs are up to date", async () => {
  const pages = await generatedPages();
  const onDisk = (path: string) => (existsSync(inDocs(path)) ? readFileSync(inDocs(path), "utf8") : undefined);
  const charts = readdirSync(inDocs("machines")).map((name) => `machines/${name}`);
  const stale = [...new Set([...Object.keys(pages), ...charts])].filter((path) => onDisk(path) !== pages[path]);
  expect(stale, "run `npm run docs`").toEqual([]);
});

test("the page of messages has every one that a chart handles", () => {
  const declared = declaredMessages().flatMap(({ messages }) => messages.map(({ name }) => name));
  // The video unit raises FOOTAGE_OVER for itself alone.
  const handled = catalogue.flatMap(([, { events }]) => events).filter((name) => /^[A-Z_]+$/.test(name));
  expect(handled.filter((name) => !declared.includes(name))).toEqual(["FOOTAGE_OVER"]);
});

test("the pictures are SVG documents, which a browser shows as images", () => {
  for (const path of ["layers.svg", "machines/cpu.svg"])
    expect(readXml(inDocs(path), { file: path }, []).attributes.xmlns).toBe("http://www.w3.org/2000/svg");
});
