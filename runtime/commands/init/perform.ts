import { cpSync } from "node:fs";
import { print } from "../../cli/output.ts";
import { fixtureFolder, fixtureNames } from "../../scenario/fixtures.ts";
import { namesInFolder } from "../../support/paths.ts";
import { refuse } from "../../support/problem.ts";
import { quote } from "../../support/wording.ts";
import { prepareFolder } from "../../support/write-file.ts";

export function initCommand(folder: string, fixture: string): void {
  const source =
    fixtureFolder(fixture) ??
    refuse({ file: "init" }, `no fixture is named ${quote(fixture)}`, `choose from ${fixtureNames().join(", ")}`);
  const taken = namesInFolder(source).filter((name) => namesInFolder(folder).includes(name));
  if (taken.length > 0)
    refuse({ file: folder }, `it holds ${taken.join(", ")} already`, "choose a new or empty folder");
  prepareFolder(folder, "init");
  cpSync(source, folder, { recursive: true, force: false });
  print([`Copied the fixture ${fixture} to ${folder}. Edit its omnetpp.ini, then: studiosim run ${folder}`]);
}
