import { readSystem } from "../../formats/mdl/read-system.ts";
import { showSeconds } from "../../support/show.ts";
import { prepareFolder } from "../../support/write-file.ts";
import { summariseModules } from "../../views/terminal/module-table.ts";
import type { Answer, Caller } from "../command.ts";
import type { MdlRequest } from "./command.ts";
import { type MdlResult, simulateModules } from "./simulate.ts";

export async function perform(options: MdlRequest, { remark }: Caller): Promise<Answer<MdlResult>> {
  const system = readSystem(options.operand, options.directory);
  for (const notice of system.notices) remark(notice);
  if (options.out !== undefined) prepareFolder(options.out);
  const result = options.live
    ? await (await import("./live/launch.ts")).launchModules(system, { ...options, remark })
    : simulateModules(system, options);
  return { result, text: () => summarise(result) };
}

const summarise = ({ modules, paths, simulatedSeconds, live }: MdlResult) => [
  ...summariseModules(modules, paths, simulatedSeconds),
  "",
  `${showSeconds(simulatedSeconds)} ${live ? "on the wall clock" : "simulated"}`,
];
