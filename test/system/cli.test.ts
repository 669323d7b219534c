import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../runtime/input/scratch.ts";
import { ini, simulate, studiosim } from "./support.ts";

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
  expect(lines).toContainEqual({ t: 10.501, from: "Client[0]", to: "Server.network", type: "CLT_CMDPLA", streamId: 1 });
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
