import { integer, time } from "../../../machines/core/parameter.ts";
import { MAX_CLIENTS } from "../../../machines/workload/parameters.ts";
import { defineCommand } from "../define-command.ts";
import { fileSizeOption } from "../disk-options.ts";
import type { OptionValues } from "../options.ts";
import { declaredOption, operand, outOption, switchOption } from "../options.ts";
import { scenarioOptions } from "../scenario-options.ts";

const options = {
  ...scenarioOptions,
  folder: operand("<folder>", "a folder on the storage, in which files of its own are made"),
  duration: declaredOption(
    time("--duration", { default: "30s", min: "1s", max: "1d", help: "how long the streams play, in each trial" }),
  ),
  streams: declaredOption(
    integer("--streams", {
      unset: "the scenario's",
      min: "1",
      max: String(MAX_CLIENTS),
      help: "how many streams of the mix to play",
    }),
  ),
  find: switchOption("--find", "search for the most streams that play without a glitch"),
  size: fileSizeOption,
  out: outOption("write the results, a report and the job for fio there"),
};

export type DrillRequest = OptionValues<typeof options>;

export const drill = defineCommand({
  name: "drill",
  group: "Measure real storage",
  summary: "play your streams on real storage, and set the glitches beside the prediction",
  example: "playout /mnt/array --find",
  options,
  load: () => import("./perform.ts"),
});
