import { defineCommand } from "../define-command.ts";
import type { OptionValues } from "../options.ts";
import { operand, stringOption } from "../options.ts";

const options = {
  operand: operand("<folder>", "a new or empty folder"),
  fixture: stringOption("[fixture]", "the fixture to copy (default: paper)"),
};

export type InitRequest = OptionValues<typeof options>;

export const init = defineCommand({
  name: "init",
  group: "Prepare a scenario",
  summary: "start a scenario from a fixture",
  example: "my-studio tape-day",
  options,
  load: () => import("./perform.ts"),
});
