import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

const root = mkdtempSync(join(tmpdir(), "studiosim-"));
process.on("exit", () => rmSync(root, { recursive: true, force: true }));

/** A scenario folder that lasts as long as the process. */
export function scenarioWith(files: Record<string, string>): string {
  const folder = mkdtempSync(join(root, "scenario-"));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}
