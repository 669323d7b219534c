import { choice, namesIn } from "../../../machines/core/parameter.ts";
import { SIZE_UNITS, TIME_UNITS } from "../../formats/io-trace/options.ts";
import { defineCommand } from "../define-command.ts";
import type { OptionValues } from "../options.ts";
import { declaredOption, operand, optional, outOption, stringOption } from "../options.ts";
import { overrideOptions, readSource } from "../scenario-options.ts";

const options = {
  operand: operand("<trace>", "an I/O trace, such as from fio, blkparse or DiskSim; it may be gzipped"),
  scenario: optional("[scenario]", "the scenario whose storage it runs on", readSource),
  ...overrideOptions,
  node: stringOption("--node <name>", "the node whose storage it is, if not the server"),
  format: stringOption("--format <name>", "the trace's format, where its content does not tell"),
  timeUnit: declaredOption(
    choice("--time-unit", namesIn(TIME_UNITS), { unset: "the format's", help: "the unit of its times" }),
  ),
  sizeUnit: declaredOption(
    choice("--size-unit", namesIn(SIZE_UNITS), { unset: "the format's", help: "the unit of its offsets and sizes" }),
  ),
  out: outOption(),
};

export type ReplayRequest = OptionValues<typeof options>;

export const replay = defineCommand({
  name: "replay",
  group: "Study one part alone",
  summary: "play an I/O trace against the storage",
  example: "web.iolog --set Server.disk.type=ssd",
  options,
  load: () => import("./perform.ts"),
});
