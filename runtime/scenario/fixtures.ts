import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { namesInFolder } from "../input/paths.ts";

export const INI_NAME = "omnetpp.ini";

/** Found by looking upwards, since built code lies one folder deeper than its source. */
function packageRoot(folder = dirname(fileURLToPath(import.meta.url))): string {
  const isRoot = existsSync(join(folder, "package.json")) || dirname(folder) === folder;
  return isRoot ? folder : packageRoot(dirname(folder));
}

export function fixtureNames(): string[] {
  const fixtures = join(packageRoot(), "fixtures");
  return namesInFolder(fixtures).filter((name) => existsSync(join(fixtures, name, INI_NAME)));
}

/** The folder of a bundled scenario, or undefined if none has that name. The word `fixture` means `paper`. */
export function fixtureFolder(name: string): string | undefined {
  const wanted = name === "fixture" ? "paper" : name;
  return fixtureNames().includes(wanted) ? join(packageRoot(), "fixtures", wanted) : undefined;
}
