import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { refuseIfOutside } from "./confinement.ts";
import { isFolder, shortPath } from "./paths.ts";
import type { Place } from "./problem.ts";
import { refuse } from "./problem.ts";

const inNaturalOrder = new Intl.Collator("en", { numeric: true }).compare;

interface Wanted {
  /** Which of a folder's files count. */
  isMeant(file: string): boolean;
  readonly noun: string;
  /** Whether the folders in a folder count too. */
  readonly isDeep?: boolean;
}

/** The files that a name stands for: itself, those in its folder, or those that match it as a glob. Hidden ones do not count. */
export function filesNamed(name: string, from: Place, { isMeant, noun, isDeep }: Wanted): string[] {
  if (isFolder(name)) {
    const files = globSync(isDeep ? "**" : "*", { cwd: name })
      .map((entry) => shortPath(join(name, entry)))
      .filter(isMeant);
    for (const file of files) refuseIfOutside(dirname(file), from);
    return files.length > 0
      ? files.sort(inNaturalOrder)
      : refuse(
          from,
          `the folder ${shortPath(name)} holds no ${noun}`,
          isDeep
            ? "name another"
            : `name a file to see why, or reach into its folders with ${join(shortPath(name), "**", "*")}`,
        );
  }
  if (existsSync(name) || !isDynamicPattern(name)) return [isAbsolute(name) ? shortPath(name) : name];
  // The part that exists is a folder's name, whatever brackets it has.
  let cwd = dirname(resolve(name));
  while (!isFolder(cwd)) cwd = dirname(cwd);
  const pattern = relative(cwd, resolve(name)).replaceAll(sep, "/");
  const files = globSync(pattern, { cwd, absolute: true, expandDirectories: false }).map(shortPath);
  for (const file of files) refuseIfOutside(file, from);
  return files.length > 0
    ? files.sort(inNaturalOrder)
    : refuse(from, `no file matches ${shortPath(name)}`, "check the pattern and its folder");
}
