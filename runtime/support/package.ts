import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

export const isSource = import.meta.url.endsWith(".ts");

function rootAbove(folder: string): string {
  return existsSync(join(folder, "package.json")) || dirname(folder) === folder ? folder : rootAbove(dirname(folder));
}

/** The checkout, or the installed package. */
export const packageRoot = rootAbove(dirname(fileURLToPath(import.meta.url)));

export const builtPage = (name: string): string => join(packageRoot, "dist", `${name}-page.json`);

export const version = (): string => JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8")).version;

export const builtDigest = join(packageRoot, "dist", "code-digest");

let digest: string | undefined;

/** A hash of the source and of the list of its dependencies. It is the same in a checkout and in what that builds. */
export function codeDigest(): string {
  digest ??= isSource ? digestOfSource(packageRoot) : readFileSync(builtDigest, "utf8");
  return digest;
}

export function digestOfSource(root: string): string {
  const sources = ["machines", "runtime"].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".ts"))
      .map((name) => join(folder, name)),
  );
  const hash = createHash("sha256");
  for (const file of ["package.json", ...sources.sort()]) hash.update(readFileSync(join(root, file)));
  return hash.digest("hex").slice(0, 16);
}

/** How to start a file of runtime/, named without its extension, in a process of its own. */
export function entryPoint(name: string): { file: string; execArgv: string[] } {
  if (!isSource) return { file: join(packageRoot, "dist", `${name}.js`), execArgv: [] };
  const loader = pathToFileURL(createRequire(import.meta.url).resolve("tsx")).href;
  return { file: join(packageRoot, "runtime", `${name}.ts`), execArgv: ["--import", loader] };
}
