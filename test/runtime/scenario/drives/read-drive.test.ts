import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { parametersIn } from "../../../../runtime/scenario/configuration/declarations.ts";
import { readConfiguration } from "../../../../runtime/scenario/configuration/read-configuration.ts";
import { diskParametersOf } from "../../../../runtime/scenario/drives/parameters.ts";
import { readDrive } from "../../../../runtime/scenario/drives/read-drive.ts";
import { Findings } from "../../../../runtime/support/findings.ts";
import { TOY } from "../../formats/disksim/samples.ts";
import { scratchFolder } from "../../support/scratch.ts";

const group = diskParametersOf("Node.NAME");

function read(...lines: string[]) {
  const ini = ["[General]", ...lines.map((line) => `Node.nas.disk.${line}`)].join("\n");
  const file = join(scratchFolder({ ...TOY, "omnetpp.ini": ini }), "omnetpp.ini");
  const findings = new Findings();
  const configuration = readConfiguration(file, {}, parametersIn(group), findings);
  const spec = readDrive(configuration, group, "nas", findings);
  findings.refuseIfMistaken();
  const shown = Object.fromEntries(configuration.values.map(({ key, text }) => [key.split(".").at(-1), text]));
  return { spec, shown, warnings: findings.warnings };
}

describe("a drive's parameters", () => {
  it.each([
    ["rate = 1Mbps", "simple", 1e15],
    ["type = hdd", "hdd", 20e12],
    ["type = ssd", "ssd", 3.84e12],
    ["preset = intel-p4500", "ssd", 4e12],
    ["spec = toy.diskspecs", "disksim", 300_000 * 512],
  ])("%s gives type %s", (line, type, bytes) => {
    expect(read(line)).toMatchObject({ spec: { figures: { capacityBits: 8 * bytes } }, shown: { type }, warnings: [] });
  });

  it("change a preset only where they are set", () => {
    const { figures } = read("type = hdd", "rate = 100MB/s", "rotation = 3ms").spec;
    expect([figures.revolution, figures.seekTime(0, 1)]).toEqual([6e6, 16e6]);
    expect(figures.bitRateAt(1, false)).toBeCloseTo(8 * 50e6);
  });

  it("are shown with the defaults that are in force", () => {
    expect(read().shown).toMatchObject({ seek: "10 ms", capacity: "unlimited", rpm: "not used by type simple" });
    expect(read("type = hdd").shown).toMatchObject({ preset: "exos-x20", seek: "8.2 ms", capacity: "20 TB" });
  });

  it.each([
    [["type = disksim"], /:2: .*name a .diskspecs file in Node.nas.disk.spec/],
    [["type = hdd", "preset = intel-s4500"], /:2: .*preset names a drive of type ssd/],
    [["type = hdd", "spec = toy.diskspecs"], /:2: .*spec names a drive of type disksim/],
    [["preset = exos-x20", "spec = toy.diskspecs"], /:2: both/],
    [["type = hdd", "rpm = 15000", "rotation = 4ms"], /:4: .*takes 2 ms/],
    [["type = hdd", "innerRate = 1GB/s"], /:3: .*above the outer rate/],
    [["type = hdd", "fullSeek = 5ms"], /:3: the shortest, mean and longest seek/],
    [["type = ssd", "capacity = 2PB"], /:3: .*at most 1PB/],
  ])("refuse %j", (lines, message) => {
    expect(() => read(...lines)).toThrow(message);
  });
});
