import { defineCommand } from "../define-command.ts";
import type { OptionValues } from "../options.ts";
import { operand, optional, outOption, stringOption } from "../options.ts";
import { overrideOptions, readSource } from "../scenario-options.ts";

const options = {
  operand: operand("<trace>", "a trace from DiskSim, fio, MSR Cambridge or SPC"),
  scenario: optional("[scenario]", "the scenario whose storage it runs on", readSource),
  ...overrideOptions,
  node: stringOption("--node <name>", "the node whose storage it is, if not the server"),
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
