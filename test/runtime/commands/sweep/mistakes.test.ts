import { expect, it } from "vitest";
import { loadScenario } from "../../../../runtime/scenario/load.ts";
import { atFirstPoint, readStudy } from "../../../../runtime/scenario/study.ts";
import { scratchFolder } from "../../support/scratch.ts";

it("reports a misspelt key together with a wrong range", () => {
  const folder = scratchFolder({ "omnetpp.ini": `[General]\nServer.CopySped = 4\nServer.memory = \${4MB..1MB}\n` });
  expect(() => readStudy(folder)).toThrow(/omnetpp\.ini:2: .*CopySped.*\n.*omnetpp\.ini:3: .*is empty/);
});

it("checks a study's scripts although its ini file has a mistake", async () => {
  const folder = scratchFolder({
    "omnetpp.ini": `[General]\nServer.CopySped = 4\nServer.memory = \${1MB,4MB}\n`,
    "client0.cmd": "MS_PLOY 1\n",
  });
  await expect(loadScenario(folder, atFirstPoint(folder))).rejects.toThrow(/omnetpp\.ini:2: .*\n.*client0\.cmd:1: /);
});
