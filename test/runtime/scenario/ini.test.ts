import { dirname } from "node:path";
import { describe, expect, it } from "vitest";
import { flag, size } from "../../../machines/core/parameter.ts";
import { defaultSettings } from "../../../runtime/scenario/configuration/settings.ts";
import type { LoadOptions } from "../../../runtime/scenario/load.ts";
import { allParameters } from "../../../runtime/scenario/parameters.ts";
import { load, refusal } from "./samples.ts";

const copySpeed = async (ini: string, options?: LoadOptions) =>
  (await load({ "omnetpp.ini": ini }, options)).settings.server.copySpeed;

describe("keys", () => {
  it.each([
    "CopySpeed = 7",
    "[general]\n\tSERVER . copyspeed=7;",
    "[Parameters]\nstudio.Server.CopySpeed = 7 ; fast",
    "[General]\nnetwork = lab.Studio\nStudio.Server.CopySpeed = 7 # fast",
    "**.CopySpeed = 7\nServer.CopySpeed = 8",
    "Server.CopySpeed = 7\n**.CopySpeed = 8",
    "*.Server.Copy?peed = 7",
    "Server.CopySpeed = \\\n  7",
    "# in C:\\films\\\nServer.CopySpeed = 7",
    "My studio\n[General]\nCopySpeed = 7",
    "[Cmdenv]\nexpress-mode = yes\n[General]\ncmdenv-express-mode = true\n**.vector-recording = false\nCopySpeed = 7",
  ])("reads %j", async (ini) => expect(await copySpeed(ini)).toBe(7));

  it("lets a single star cross dots only in the old dialect", async () => {
    const ini = "Film.a.bitRate = 1Mbps\n*.duration = 2s";
    expect((await load({ "omnetpp.ini": `[Parameters]\n${ini}` })).films).toHaveLength(1);
    expect(await refusal({ "omnetpp.ini": ini })).toContainEqual(expect.stringMatching(/ini:2: .*write \*\*/));
  });

  it.each([
    ["Server.CopySped = 1", "did you mean Server.CopySpeed?"],
    ["Sever.CopySpeed = 1", "did you mean Server.CopySpeed?"],
    ["Client.home_dir = x", "did you mean Client[*].home_dir?"],
    ["Film.news.sorce = x", "did you mean Film.news.source?"],
    ["Film.take.2.source = x", "double quotes"],
    ["[Config unused]\nsim-time-limt = 1", "did you mean sim-time-limit?"],
    ["CopySpeed = $" + "{1, 2}", "study variable"],
    ["sim-time-limit = 101d", "at most 100d"],
    ["seed-set = 1.5", "not whole"],
    ["Server.admission = hopeful", "choose from"],
    ["CopySpeed =", "no value"],
    ["CopySpeed 4\nseed-set = 1", "not a setting"],
    ["[General", "not a section heading"],
    ["include omnetpp.ini", "includes itself"],
    ["include absent.ini", "does not exist"],
  ])("refuses %j", async (ini, cause) => {
    const [first, ...others] = await refusal({ "omnetpp.ini": ini });
    expect(first).toMatch(/^omnetpp.ini:\d: /);
    expect(first).toContain(cause);
    expect(others).toEqual([]);
  });

  it("warns that a repeated key loses", async () => {
    const { warnings } = await load({ "omnetpp.ini": "OsServiceRound = 1\nOsServiceRound = 2" });
    expect(warnings).toMatchObject([{ place: { line: 2 }, what: expect.stringContaining("first match wins") }]);
  });
});

describe("sections", () => {
  const ini = `CopySpeed = 1
    [Config base]
    CopySpeed = 2
    [left]
    extends = base
    [right]
    extends = base
    CopySpeed = 3
    [both]
    extends = left, right
    [Run 1]
    CopySpeed = 4
    [loop]
    extends = loop`;

  it.each(Object.entries({ General: 1, left: 2, BOTH: 3, "Run 1": 4, "1": 4 }))("chooses %s", async (config, speed) =>
    expect(await copySpeed(ini, { config })).toBe(speed),
  );

  it("refuses a loop and an unknown name", async () => {
    expect(await refusal({ "omnetpp.ini": ini }, { config: "loop" })).toEqual([expect.stringMatching(/:14: .*itself/)]);
    expect(await refusal({ "omnetpp.ini": ini }, { config: "rigth" })).toEqual([expect.stringMatching(/mean right/)]);
  });

  it("includes relative to the including file, and then returns to its section", async () => {
    const { seed, settings, clients } = await load({
      "omnetpp.ini": "include more/a.ini\nCopySpeed = 9",
      "more/a.ini": "include b.ini\n[other]\nCopySpeed = 2",
      "more/b.ini": 'random-seed = 4\n*.home_dir = "."',
      "more/client0.cmd": "",
    });
    expect([seed, settings.server.copySpeed, clients.length]).toEqual([4, 9, 1]);
  });

  it("refuses includes more than 16 deep", async () => {
    const chain = Array.from({ length: 20 }, (_, n) => [`${n}.ini`, `include ${n + 1}.ini`]);
    const lines = await refusal({ "omnetpp.ini": "include 0.ini", ...Object.fromEntries(chain) });
    expect(lines).toEqual([expect.stringMatching(/^15.ini:1: includes are more than 16 deep/)]);
  });
});

it("lets the last --set win, and says where each value came from", async () => {
  const options = { set: ["CopySpeed=2", "Server.CopySpeed=3", "Server.memory=unlimited", "seed-set=5"], seed: 6 };
  const scenario = await load({ "omnetpp.ini": "CopySpeed = 1\nsim-time-limit = 1m\nServer.memory = 1GB" }, options);
  expect(scenario).toMatchObject({
    seed: 6,
    timeLimit: 60e9,
    settings: { server: { copySpeed: 3, memory: undefined } },
  });
  expect(scenario.parameters).toEqual(
    expect.arrayContaining([
      { key: "Server.CopySpeed", text: "3", place: { file: "--set" } },
      { key: "sim-time-limit", text: "1m", place: { file: scenario.file, line: 2 } },
      { key: "Client[*].home_dir", text: ".", path: dirname(scenario.file) },
    ]),
  );
});

it("reports the mistakes of all files together", async () => {
  const files = {
    "omnetpp.ini": "CopySpeed = x\nnonsense = 1",
    "client0.cmd": "MS_WAIT 1\nMS_WIAT 1",
    "disc/disc.dir": "a",
  };
  const places = (await refusal(files, { set: ["seed-set"] })).map((line) => line.split(": ")[0]);
  expect(places).toEqual(["--set", "omnetpp.ini:1", "omnetpp.ini:2", "disc/disc.dir:1", "client0.cmd:2"]);
});

describe("declarations", () => {
  it("give typed defaults in the shape of their group", () => {
    const group = { key: { on: flag("a", { default: "yes", help: "" }) }, room: size("b", { unset: "any", help: "" }) };
    expect(defaultSettings(group)).toEqual({ key: { on: true }, room: undefined });
  });

  it("share no spelling", () => {
    const spellings = allParameters.flatMap(({ key, aliases = [] }) => [key, ...aliases].map((s) => s.toLowerCase()));
    expect(spellings).toEqual([...new Set(spellings)]);
  });
});
