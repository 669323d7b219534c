import { defineCommand } from "../define-command.ts";
import type { OptionValues } from "../options.ts";
import { outOption, switchOption } from "../options.ts";
import { scenarioOptions } from "../scenario-options.ts";

const options = {
  ...scenarioOptions,
  curves: switchOption(
    "--curves",
    "also simulate each class over a range of loads, under all four protocols, as --out does",
  ),
  out: outOption(),
};

export type MacRequest = OptionValues<typeof options>;

export const mac = defineCommand({
  name: "mac",
  group: "Study one part alone",
  summary: "find deadline misses on the shared medium, by analysis and by simulation",
  example: "shared-medium",
  options,
  load: () => import("./perform.ts"),
});
