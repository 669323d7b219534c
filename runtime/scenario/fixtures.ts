import { existsSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../support/package.ts";
import { namesInFolder } from "../support/paths.ts";

export const INI_NAME = "omnetpp.ini";

export function fixtureNames(): string[] {
  const fixtures = join(packageRoot, "fixtures");
  return namesInFolder(fixtures).filter((name) => existsSync(join(fixtures, name, INI_NAME)));
}

/** The folder of a bundled scenario, or undefined if none has that name. The word `fixture` means `paper`. */
export function fixtureFolder(name: string): string | undefined {
  const wanted = name === "fixture" ? "paper" : name;
  return fixtureNames().includes(wanted) ? join(packageRoot, "fixtures", wanted) : undefined;
}
