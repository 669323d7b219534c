import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { generatedPages, inDocs } from "./generators.ts";

const pages = await generatedPages();
// The chart of a machine that is gone must go too.
rmSync(inDocs("machines"), { recursive: true, force: true });
for (const [path, content] of Object.entries(pages)) {
  mkdirSync(dirname(inDocs(path)), { recursive: true });
  writeFileSync(inDocs(path), content);
}
