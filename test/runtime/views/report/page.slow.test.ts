import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { simulate } from "../../../../runtime/index.ts";
import { hasChromium, launchBrowser } from "../../../browser.ts";
import { constantFilm, ini, studiosim } from "../../../system/support.ts";
import { scratchFolder } from "../../support/scratch.ts";

describe.skipIf(!hasChromium)("a report in Chromium", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  /** Writes a report and opens it. No test may end with an error, a dialog or a request. */
  async function visit(write, look) {
    const out = scratchFolder({});
    await write(out);
    const address = pathToFileURL(join(out, "report.html")).href;
    const page = await browser.newPage();
    const trouble = [];
    page.on("console", (message) => trouble.push(message.text()));
    page.on("pageerror", (error) => trouble.push(error));
    page.on("dialog", (dialog) => trouble.push(dialog.message()));
    page.on("request", (request) => request.url() === address || trouble.push(request.url()));
    await page.goto(address);
    await page.locator("canvas").first().waitFor();
    await look(page);
    expect(trouble).toEqual([]);
    await page.close();
  }

  const litIn = (page) => page.locator(".lit").evaluateAll((nodes) => nodes.map((node) => node.dataset.state));

  it("steps the replay, and lights each state of the chosen actor", () =>
    visit(
      (out) => simulate("paper", { out }),
      async (page) => {
        expect(await page.textContent(".verdict")).toMatch(/^4 streams served and none refused; no block was late/);
        await page.getByLabel("Follow the messages").uncheck();
        expect(await litIn(page)).toEqual(["disconnected.awaitingAnswer"]);
        while (!(await page.textContent(".current .label")).startsWith("MS_CONACK"))
          await page.getByRole("button", { name: "Step", exact: true }).click();
        expect(await litIn(page)).toEqual(["connected.ready"]);
        await page.getByRole("button", { name: "Back" }).click();
        expect(await litIn(page)).toEqual(["disconnected.awaitingAnswer"]);
      },
    ));

  it("goes from a late block to its messages, and zooms all time axes together", () =>
    visit(
      (out) => simulate("outage", { out }),
      async (page) => {
        const plot = await page.locator(".u-over").first().boundingBox();
        await page.mouse.move(plot.x + 50, plot.y + 50);
        await page.mouse.down();
        await page.mouse.move(plot.x + 150, plot.y + 50, { steps: 3 });
        await page.mouse.up();
        await page.locator("figure:has-text('Block sizes')").getByText("Zoom out").waitFor();
        expect(await page.locator("figure:has-text('Load histogram') button").count()).toBe(0);

        await page.getByRole("button", { name: /Client\[1\] .* late/ }).click();
        expect(await page.textContent(".current")).toMatch(/^33\.\d+ sblock=\d+, bits=8000000, .*DATA #\d+$/);
        await page.getByRole("button", { name: "Back" }).click();
        await page.locator(".tree").getByText("Client[1].playout").click();
        expect(await litIn(page)).toEqual(["rebuffering"]);
      },
    ));

  it("shows a film's name as text", () => {
    const name = "</script><img src=x onerror=alert(1)>";
    const folder = scratchFolder({
      "omnetpp.ini": ini(constantFilm("news", "1Mbps", "5s")),
      "client0.cmd": `CONN_REQ 10\nMS_PLAY 5 "${name}"`,
    });
    return visit(
      (out) => simulate(folder, { out }),
      async (page) => {
        expect(await page.textContent("pre")).toContain(name);
        expect(await page.locator("img").count()).toBe(0);
      },
    );
  });

  const trace = () =>
    join(scratchFolder({ "a.csv": "7,edit,0,Read,512,4096,30000\n9,edit,0,Read,0,4096,20000\n" }), "a.csv");
  it.each([
    ["plan", () => ["full-house"], "Glitches a day"],
    ["sweep", () => ["paper", "--set", `Server.CopySpeed=\${speed=2,4}`], "Glitches"],
    ["mac", () => ["shared-medium", "--set", "sim-time-limit=1.2s"], "This scenario"],
    ["replay", () => [trace()], "Measured"],
  ])("draws the answer of %s", (command, args, expected) =>
    visit(
      (out) => expect(studiosim(command, ...args(), "--out", out).status).toBe(0),
      async (page) => {
        expect(await page.textContent(".figures")).toContain(expected);
        expect(await page.textContent("main")).not.toMatch(/NaN|undefined|Nothing to draw/);
      },
    ),
  );
});
