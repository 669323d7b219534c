import { readFileSync } from "node:fs";
import type { OutFolder } from "../../support/out-folder.ts";
import { builtPage, isSource } from "../../support/package.ts";
import { REPORT } from "../../support/result-kinds.ts";
import type { Page, PageName } from "./bundle.ts";
import type { Report } from "./data.ts";

const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

const loadPage = async (name: PageName): Promise<Page> =>
  isSource ? (await import("./bundle.ts")).bundlePage(name) : JSON.parse(readFileSync(builtPage(name), "utf8"));

/** The HTML shell of a page. Users' text appears only in the JSON, with `<` escaped. Only the workbench may open a connection. */
export async function htmlOf(name: PageName, data: object): Promise<string> {
  const { script, style } = await loadPage(name);
  return `<!doctype html>
<!-- studiosim ${name} -->
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}${name === "workbench" ? "; connect-src 'self'" : ""}">
<link rel="icon" href="data:,">
<title>studiosim</title>
<style>${style}</style>
<body>
<noscript>This ${name} needs JavaScript.</noscript>
<script id="${name}" type="application/json">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
}

/** Opens the folder's report, and gives the way to write it. */
export function reportFile(out: OutFolder): (report: Report) => Promise<void> {
  const file = out.open("report.html", REPORT.beginning);
  return async (report) => file.write(await htmlOf("report", report));
}

/** The same for a result's JSON with its report, which are then all that the folder gets. */
export function resultFiles(out: OutFolder, name: string) {
  const [writeJson, writeReport] = [out.json(name), reportFile(out)];
  return async (result: { readonly format: 1 }, report: Report) => {
    writeJson(result);
    await writeReport(report);
    out.commit();
  };
}
