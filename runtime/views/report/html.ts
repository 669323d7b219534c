import { readFileSync } from "node:fs";
import type { OutFolder } from "../../support/out-folder.ts";
import { builtPage, isSource } from "../../support/package.ts";
import { REPORT } from "../../support/result-kinds.ts";
import type { Page } from "./bundle.ts";
import type { Report } from "./data.ts";

const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

const loadPage = async (): Promise<Page> =>
  isSource ? (await import("./bundle.ts")).bundlePage() : JSON.parse(readFileSync(builtPage, "utf8"));

/** The only markup that is text. Whatever comes from a user is in the JSON, where no `<` is left. */
const htmlOf = (report: Report, { script, style }: Page) => `<!doctype html>
<!-- studiosim report -->
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>studiosim</title>
<style>${style}</style>
<body>
<noscript>This report needs JavaScript.</noscript>
<script id="report" type="application/json">${JSON.stringify(report).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;

/** Opens the folder's report, and gives the way to write it. */
export function reportFile(out: OutFolder): (report: Report) => Promise<void> {
  const file = out.open("report.html", REPORT.beginning);
  return async (report) => file.write(htmlOf(report, await loadPage()));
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
