import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as commands from "../../runtime/commands/all.ts";
import { check } from "../../runtime/index.ts";
import { allParameters } from "../../runtime/scenario/parameters.ts";
import { packageRoot } from "../../runtime/support/package.ts";
import { ini, inThisProcess } from "../system/support.ts";
import { scratchFolder } from "./support/scratch.ts";

const sources = ["runtime", "machines"].flatMap((folder) =>
  readdirSync(join(packageRoot, folder), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => [
      name,
      readFileSync(join(packageRoot, folder, name), "utf8").replace(/\/\*.*?\*\/|^\s*\/\/.*?$/gms, ""),
    ]),
);

test("every flag that a message offers exists", () => {
  const known = Object.values(commands).flatMap(({ definition: { options, terminalOptions } }) =>
    Object.values({ ...options, ...terminalOptions }).map(({ syntax }) => /--[\w-]+/.exec(syntax)?.[0]),
  );
  // These write the command lines of fio and Slurm.
  const offered = sources
    .filter(([name]) => !/fio|slurm|drill|calibrate/.test(name))
    .flatMap(([, text]) => text.match(/(?<=[a-z,;] )--[a-z][a-z-]+/g) ?? []);
  expect(offered.length).toBeGreaterThan(30);
  expect(offered.filter((flag) => ![...known, "--help", "--json", "--version"].includes(flag))).toEqual([]);
});

test("every key that a message offers exists", () => {
  const keys = allParameters.map(({ key }) => key);
  const offered = sources.flatMap(
    ([, text]) =>
      text.match(
        /(?<=[a-z,;] )(?:Server|Network|Workload|Target|Film|Streams|Mount|Fault|Mdl|App|Link|Host)(?:\.\w+)+\b(?!\()/g,
      ) ?? [],
  );
  expect(offered.length).toBeGreaterThan(30);
  const unknown = offered.filter(
    (key) => !keys.some((one) => new RegExp(`^${one.replace("NAME", "\\w+")}$`).test(key) || one.startsWith(`${key}.`)),
  );
  expect(unknown).toEqual([]);
});

const messageOf = (promise) =>
  promise.then(
    () => "",
    (error) => error.message,
  );

test("the key that is offered for a misspelt one is accepted", async () => {
  const keys = allParameters.map(({ key }) => key.replace("NAME", "x")).filter((_, at) => at % 4 === 0);
  for (const key of keys) {
    const meant = /did you mean (\S+)\?/.exec(await messageOf(check({ [`${key}q`]: 1 })))?.[1];
    expect(meant, key).toBeDefined();
    expect(await messageOf(check({ [meant]: 1 })), key).not.toMatch(/is not a parameter|did you mean/);
  }
});

const FRAMES = (size) => `time [ms]; size [bytes]\n0; ${size}\n40; 900\n80; 900\n`;

test.each([
  ["import", FRAMES, "12,000"],
  ["import", FRAMES, "1,234"],
  ["import", FRAMES, "12.000"],
  ["replay", (size) => `0;8;${size};r;0\n`, "4,096"],
  ["replay", (time) => `R Hit 8 8 ${time} 5\n`, "1,500"],
  ["check", (count) => ini(`Network.nodes = ${count}`), "1,000"],
  ["check", (count) => ini(`Server.cpu.cores = ${count}`), "1,024"],
  ["check", (rate) => ini(`Server.disk.rate = ${rate}Mbps`), "1,500"],
])("%s takes each spelling that it offers (%#)", async (command, textWith, written) => {
  const attempt = (value) => inThisProcess(command, join(scratchFolder({ "a.ini": textWith(value) }), "a.ini"));
  const offered = /; write (.*)/.exec((await attempt(written)).stderr)[1].match(/\d[\d.]*/g);
  for (const spelling of offered) expect(await attempt(spelling), spelling).toMatchObject({ status: 0 });
});

const VALUES = { "--fps": "25", "--unit": "bytes", "--tracks": "video" };

test.each([
  ["import", "900\n800\n"],
  ["import", "time [ms]; size\n0; 900\n40; 900\n"],
  ["import", "time [ms]; size [bytes]\n0; 900\n0; 900\n0; 900\n"],
  ["import", `time [s]; size [bytes]\n${[0, 0.04, 0.1, 0.3, 0.32, 90].map((time) => `${time}; 90000`).join("\n")}`],
  ["replay", "1000000 0 2048 16 1\n"],
  ["replay", "9000000000000 0 2048 16 1\n"],
  ["replay", "1538323200,2048,8,1,1283\n"],
  ["replay", "time,rw,start,length\n0,r,1024,4\n"],
])("%s is content with the flags that it offers for %j", async (command, text) => {
  const file = join(scratchFolder({ data: text }), "data");
  const complaint = (await inThisProcess(command, file)).stderr.split("\n").find((line) => line.includes(file));
  const offered = [...complaint.matchAll(/(--[a-z-]+) (\w*)/g)].map(([, flag, value]) => [flag, VALUES[flag] ?? value]);
  const flags = offered.filter(([flag], at) => offered.findIndex(([one]) => one === flag) === at).flat();
  expect(flags).not.toEqual([]);
  const { status, stderr } = await inThisProcess(command, file, ...flags);
  expect([status, stderr.includes("warning")]).toEqual([0, false]);
});
