import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

export const isSource = import.meta.url.endsWith(".ts");

function rootAbove(folder: string): string {
  return existsSync(join(folder, "package.json")) || dirname(folder) === folder ? folder : rootAbove(dirname(folder));
}

/** The checkout, or the installed package. */
export const packageRoot = rootAbove(dirname(fileURLToPath(import.meta.url)));

export const builtPage = join(packageRoot, "dist", "page.json");

export const version = (): string => JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8")).version;

/** How to start a file of runtime/, named without its extension, in a process of its own. */
export function entryPoint(name: string): { file: string; execArgv: string[] } {
  if (!isSource) return { file: join(packageRoot, "dist", `${name}.js`), execArgv: [] };
  const loader = pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href;
  return { file: join(packageRoot, "runtime", `${name}.ts`), execArgv: ["--import", loader] };
}
