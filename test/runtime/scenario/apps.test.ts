import { join } from "node:path";
import { expect, it } from "vitest";
import { appComponents, appFiles } from "../../../machines/storage/player/apps.ts";
import { appParameters, readApps } from "../../../runtime/scenario/apps.ts";
import { parametersIn } from "../../../runtime/scenario/configuration/declarations.ts";
import { readConfiguration } from "../../../runtime/scenario/configuration/read-configuration.ts";
import { loadScenario } from "../../../runtime/scenario/load.ts";
import { Findings } from "../../../runtime/support/findings.ts";
import { scratchFolder } from "../support/scratch.ts";

async function appsIn(...lines: string[]) {
  const file = join(scratchFolder({ "a.ini": ["[General]", ...lines].join("\n") }), "a.ini");
  const findings = new Findings();
  const configuration = readConfiguration(file, {}, parametersIn(appParameters), findings);
  const apps = await readApps(configuration, { nodes: [{ name: "Server" }, { name: "edit" }] }, findings);
  findings.refuseIfMistaken();
  return apps;
}

it("chains applications, and makes a shared file as long as its longest use", async () => {
  const [server] = (await loadScenario("paper")).storage.nodes;
  const apps = await appsIn(
    "App.a.size = 2B",
    "App.b.size = 1B",
    "App.b.after = A",
    "App.b.file = /a",
    "App.*.node = Edit",
  );
  expect(appFiles(apps)).toEqual([{ node: "edit", path: "/a", length: 16 }]);
  const [first, second] = appComponents(apps, {
    mounts: [],
    nodes: [{ ...server, name: "edit" }],
  });
  expect(first).toMatchObject({ node: "edit", input: { follows: false, followers: [second?.address] } });
  expect(second?.input).toMatchObject({ follows: true });
});

it.each([
  ["App.b.mode = read", /:3: the application "b" has no size/],
  ["App.a.node = edti", /:3: .* does not exist; did you mean edit\?/],
  ["App.a.after = a", /:3: .* comes after itself/],
  ["App.a.file = clip", /:3: .*whole path/],
  ["App.a.request = 1B", /:2: .* more than 20 million requests/],
])("refuses %s", (line, message) => expect(appsIn("App.a.size = 1GB", line)).rejects.toThrow(message));
