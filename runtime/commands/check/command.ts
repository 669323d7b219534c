import { defineCommand } from "../define-command.ts";
import type { OptionValues } from "../options.ts";
import { scenarioOptions } from "../scenario-options.ts";

const options = scenarioOptions;

export type CheckRequest = OptionValues<typeof options>;

export const check = defineCommand({
  name: "check",
  group: "Prepare a scenario",
  summary: "validate a scenario, and show each parameter's value and origin",
  example: "fixture",
  options,
  load: () => import("./perform.ts"),
});
