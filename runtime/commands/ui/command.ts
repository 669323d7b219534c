import { integer } from "../../../machines/core/parameter.ts";
import { defineCommand } from "../define-command.ts";
import type { OptionValues } from "../options.ts";
import { declaredOption, stringOption, switchOption } from "../options.ts";

const options = {
  scenario: stringOption("[scenario]", "a folder, an ini file or a fixture to begin with, in place of a template"),
  port: declaredOption(
    integer("--port", { unset: "a free one", min: "0", max: "65535", help: "the port on 127.0.0.1" }),
  ),
  open: switchOption("--no-open", "do not open the page in a browser"),
};

export type UiRequest = OptionValues<typeof options>;

export const ui = defineCommand({
  name: "ui",
  group: "Answer a question",
  summary: "open the workbench: plan, size and watch a system in your browser",
  example: "post-house",
  options,
  load: () => import("./perform.ts"),
});
