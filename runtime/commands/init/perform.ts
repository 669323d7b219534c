import { cpSync } from "node:fs";
import { fixtureFolder, fixtureNames } from "../../scenario/fixtures.ts";
import { namesInFolder } from "../../support/paths.ts";
import { refuse } from "../../support/problem.ts";
import { quote } from "../../support/wording.ts";
import { prepareFolder } from "../../support/write-file.ts";
import type { InitRequest } from "./command.ts";

export function perform({ operand: folder, fixture = "paper" }: InitRequest) {
  const source =
    fixtureFolder(fixture) ??
    refuse({ file: "init" }, `no fixture is named ${quote(fixture)}`, `choose from ${fixtureNames().join(", ")}`);
  const taken = namesInFolder(source).filter((name) => namesInFolder(folder).includes(name));
  if (taken.length > 0)
    refuse({ file: folder }, `it holds ${taken.join(", ")} already`, "choose a new or empty folder");
  prepareFolder(folder, "init");
  cpSync(source, folder, { recursive: true, force: false });
  return {
    result: { format: 1, fixture, folder },
    text: () => [`Copied the fixture ${fixture} to ${folder}. Edit its omnetpp.ini, then: studiosim run ${folder}`],
  };
}
