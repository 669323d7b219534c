/** Installs the package in an empty folder, from its tarball and from git, and uses it there as a stranger would. */

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { templates } from "../../runtime/commands/ui/opening.ts";
import { simulate } from "../../runtime/index.ts";
import { fixtureNames } from "../../runtime/scenario/load.ts";
import { packageRoot } from "../../runtime/support/package.ts";
import { connect, startWorkbench } from "../runtime/commands/ui/support.ts";
import { scenarioWith } from "../validation/scratch.ts";

const PROGRAM = `import { type RunResult, machines, simulate, sweep } from "studiosim";
const result: RunResult = await simulate("fixture", { out: "from-library" });
// @ts-expect-error: the result has types, and so a misspelt field is found
result.server.admited;
const { points } = await sweep("fixture", { set: { "Server.CopySpeed": "\${2,4}" } });
console.log(result.fingerprint, points.length, machines.memoryStream.id);
`;

const inFolder =
  (cwd: string) =>
  (command: string, ...args: string[]) =>
    execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"], maxBuffer: 1 << 28 });

function tarball(): string {
  const folder = scenarioWith({});
  const printed = inFolder(packageRoot)("npm", "pack", "--silent", "--pack-destination", folder);
  return join(folder, printed.trim().split("\n").at(-1));
}

const { fingerprint } = await simulate("fixture");

async function tryInstalled(source: string): Promise<void> {
  const folder = scenarioWith({
    "package.json": '{ "type": "module" }',
    "use.ts": PROGRAM,
    "ping.xml": readFileSync(join(packageRoot, "fixtures/database/database.xml"), "utf8"),
  });
  const run = inFolder(folder);
  const studiosim = (...args: string[]) =>
    JSON.parse(run(join(folder, "node_modules/.bin/studiosim"), ...args, "--json"));
  run("npm", "install", "--no-audit", "--no-fund", "--prefer-offline", source);

  assert.equal(studiosim("fixture", "--out", "results").fingerprint, fingerprint);
  assert.ok(statSync(join(folder, "results/report.html")).size > 100_000);
  for (const name of fixtureNames().filter((name) => name !== "round-length"))
    assert.ok(studiosim(name).messages > 0, name);
  assert.equal(studiosim("sweep", "round-length", "--jobs", "2", "--set", "repeat=1").points.length, 5);
  const workbench = await startWorkbench(folder, [join(folder, "node_modules/.bin/studiosim")]);
  assert.match(await (await fetch(workbench.address)).text(), /Post house/);
  const { socket, ask } = await connect(workbench.address);
  assert.equal((await ask("plan", templates()[0].text, "answer", "refused")).answer.fits, true);
  assert.ok((await ask("run", templates()[0].text, "frame", "refused")).charts.volume);
  socket.close();
  workbench.stop();
  assert.ok(studiosim("mdl", "ping.xml", "--live", "--until", "0.2s").modules);

  run(
    join(packageRoot, "node_modules/.bin/tsc"),
    "--strict",
    "--skipLibCheck",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "use.ts",
  );
  assert.equal(run(process.execPath, "use.js"), `${fingerprint} 2 memoryStream\n`);
}

assert.doesNotMatch(readFileSync(join(packageRoot, "package-lock.json"), "utf8"), /"resolved"/);
await tryInstalled(tarball());
console.log("ok    from the tarball");
await tryInstalled(`git+${pathToFileURL(packageRoot)}`);
console.log("ok    from git, at the last commit");
