import { join } from "node:path";
import { build } from "esbuild";
import { packageRoot } from "../../support/package.ts";

export interface Page {
  readonly script: string;
  readonly style: string;
}

export const PAGE_NAMES = ["report", "workbench"] as const;
export type PageName = (typeof PAGE_NAMES)[number];

export async function bundlePage(name: PageName): Promise<Page> {
  const { outputFiles } = await build({
    entryPoints: [join(packageRoot, `runtime/views/${name}/page/main.tsx`)],
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2022",
    outdir: "page",
    write: false,
  });
  const textOf = (ending: string) => outputFiles.find(({ path }) => path.endsWith(ending))?.text ?? "";
  return { script: textOf(".js"), style: textOf(".css") };
}
