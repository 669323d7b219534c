import { defineCommand } from "../define-command.ts";
import type { OptionValues } from "../options.ts";
import { stringOption } from "../options.ts";

const options = {
  format: stringOption("--format <format>", "give the codecs' rates for this picture format only, such as 1080p29.97"),
};

export type PresetsRequest = OptionValues<typeof options>;

export const presets = defineCommand({
  name: "presets",
  group: "Prepare a scenario",
  summary: "list the codecs, drives and tape drives that have a name",
  example: "--format 2160p50",
  options,
  load: () => import("./perform.ts"),
});
