import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { matchIgnoringCase } from "./wording.ts";

/** The absolute path of `name`. Scenarios come from Windows, so letter case and `\` give way where nothing matches. */
export function locate(folder: string, name: string): string {
  const exact = resolve(folder, name);
  return existsSync(exact) ? exact : (findIgnoringCase(resolve(folder, name.replaceAll("\\", "/"))) ?? exact);
}

/** The file as messages should name it, or undefined if there is none. */
export function findFile(folder: string, name: string): string | undefined {
  const path = locate(folder, name);
  return existsSync(path) ? shortPath(path) : undefined;
}

const MAX_PATH_LENGTH = 4096;

function findIgnoringCase(path: string): string | undefined {
  if (existsSync(path)) return path;
  if (dirname(path) === path || path.length > MAX_PATH_LENGTH) return undefined;
  const parent = findIgnoringCase(dirname(path));
  const name = parent && matchIgnoringCase(basename(path), namesInFolder(parent));
  return parent && name && join(parent, name);
}

export function namesInFolder(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

export const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

/** Relative where the path lies in the working folder. */
export function shortPath(path: string): string {
  const near = relative(process.cwd(), path);
  return near.startsWith("..") || isAbsolute(near) ? resolve(path) : near || ".";
}
