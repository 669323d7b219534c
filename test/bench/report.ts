import { statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launchBrowser } from "../browser.ts";
import { NODE_ARGS } from "../system/support.ts";
import { atLeast, atMost, type Check } from "../validation/check.ts";
import { median, REPEATS, timed } from "./measure.ts";
import { manyStreams } from "./streams.ts";

export async function* reportBench(): AsyncGenerator<Check> {
  const folder = manyStreams(1000, 600);
  const { stdout } = timed([...NODE_ARGS, folder, "--json", "--out", join(folder, "out")]);
  const file = join(folder, "out", "report.html");
  yield atLeast("report: streams", JSON.parse(stdout).server.admitted, 1000);
  yield atMost("report: MB", statSync(file).size / 1e6, 10);

  const browser = await launchBrowser();
  const seconds = [];
  while (seconds.length < REPEATS) {
    const page = await browser.newPage();
    const start = performance.now();
    await page.goto(pathToFileURL(file).href);
    await page.locator("figure:has-text('Arrived and played') canvas").waitFor();
    seconds.push((performance.now() - start) / 1000);
    await page.close();
  }
  await browser.close();
  yield atMost("report: seconds to open", median(seconds), 3);
}
