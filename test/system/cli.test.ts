import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../runtime/support/scratch.ts";
import { ini, inThisProcess, simulate, studiosim } from "./support.ts";

test("--json prints one document, and --trace one line per message without changing the run", async () => {
  const trace = join(scratchFolder({}), "trace.jsonl");
  const { status, stdout } = studiosim("fixture", "--json", "--seed", "3", "--trace", trace);
  const result = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(result).toEqual(await simulate("fixture", { seed: 3 }));
  const lines = readFileSync(trace, "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(lines).toHaveLength(result.messages);
  const play = { t: 10.501, from: "Client[0]", to: "Server.network", type: "CLT_CMDPLA", streamId: 1 };
  expect(lines).toContainEqual(expect.objectContaining(play));
  const parametersOf = (wanted) => lines.find(({ type }) => type === wanted).parameters;
  expect(parametersOf("OS_FILOPN")).toMatchObject({ File_name: "harbour" });
  expect(parametersOf("OSRET_FILOPN")).toEqual({ Confirm_OK: 1 });
});

test("init starts a scenario that check explains, and overwrites nothing", () => {
  const folder = join(scratchFolder({}), "studio");
  expect(studiosim("init", folder).status).toBe(0);
  const { stdout } = studiosim("check", folder, "--set", "Server.disk.seek=1ms");
  expect(stdout).toMatch(/Server\.CopySpeed +4 +\S*omnetpp\.ini:\d/);
  expect(stdout).toMatch(/Server\.disk\.seek +1ms +--set/);
  expect(studiosim("init", folder, "tape-day")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("already"),
  });
});

test("a missing script, a bad number and a misspelt key each get a place, a cause and status 2", () => {
  const folder = scratchFolder({
    "omnetpp.ini": ini("NumClients = 1", "CopySpeed = fast", "Server.OsServiceRund = 1"),
  });
  const { status, stdout, stderr } = studiosim(folder);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr.trimEnd().split("\n")).toEqual([
    expect.stringMatching(/omnetpp\.ini:2: missing script .*client0\.cmd/),
    expect.stringMatching(/omnetpp\.ini:3: .*fast/),
    expect.stringMatching(/omnetpp\.ini:4: .*OsServiceRound/),
  ]);
});

test("a trace never replaces a file that is not one", () => {
  const folder = scratchFolder({ "notes.txt": "mine" });
  expect(studiosim("fixture", "--trace", join(folder, "notes.txt")).status).toBe(2);
  expect(readFileSync(join(folder, "notes.txt"), "utf8")).toBe("mine");
  expect(readdirSync(folder)).toEqual(["notes.txt"]);
});

test("a trace that --out would overwrite is refused before the run, and nothing is left", () => {
  const out = scratchFolder({});
  const { status, stderr } = studiosim("fixture", "--out", out, "--trace", join(out, "result.json"));
  expect([status, readdirSync(out)]).toEqual([2, []]);
  expect(stderr).toMatch(/result\.json: --out writes this file too/);
});

test("sweep reports the mistakes of the ini file and of a script together", () => {
  const folder = scratchFolder({
    "omnetpp.ini": ini("repeat = 2", "Server.CopySped = 2"),
    "client0.cmd": "CONN_REQ 1\nMS_PLAI 1 a",
  });
  expect(studiosim("sweep", folder).stderr).toMatch(/omnetpp\.ini:3: .*client0\.cmd:2: /s);
});

test("a trace goes to where a symbolic link points", async () => {
  const folder = scratchFolder({ real: "" });
  symlinkSync("real", join(folder, "link"));
  await inThisProcess("paper", "--trace", join(folder, "link"));
  expect(readFileSync(join(folder, "real"), "utf8")).toMatch(/^\{/);
});

test("buffer names an option that has no effect", async () => {
  const { stderr } = await inThisProcess("buffer", "--figure", "11", "--buffering-time", "2s", "--duration", "5s");
  expect(stderr).toMatch(/--buffering-time has no effect with --figure 11/);
});
