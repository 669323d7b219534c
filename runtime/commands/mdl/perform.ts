import { answer, remark } from "../../cli/output.ts";
import { readSystem } from "../../formats/mdl/read-system.ts";
import { showSeconds } from "../../support/show.ts";
import { prepareFolder } from "../../support/write-file.ts";
import { summariseModules } from "../../views/terminal/module-table.ts";
import { readOptions } from "../options.ts";
import { mdlOptions } from "./command.ts";
import { type MdlResult, simulateModules } from "./simulate.ts";

interface Options extends Partial<Record<keyof typeof mdlOptions | "directory" | "out" | "listen" | "host", string>> {
  readonly live?: boolean;
  readonly json?: boolean;
}

export async function mdlCommand(files: string[], options: Options): Promise<void> {
  const { out, listen, host } = options;
  const settings = { ...readOptions(mdlOptions, options), out };
  const system = readSystem(files, options.directory);
  for (const notice of system.notices) remark(notice);
  if (out !== undefined) prepareFolder(out);
  const result = options.live
    ? await (await import("./live/launch.ts")).launchModules(system, { ...settings, listen, host, remark })
    : simulateModules(system, settings);
  answer(result, options.json, summarise);
}

const summarise = ({ modules, paths, simulatedSeconds, live }: MdlResult) => [
  ...summariseModules(modules, paths, simulatedSeconds),
  "",
  `${showSeconds(simulatedSeconds)} ${live ? "on the wall clock" : "simulated"}`,
];
