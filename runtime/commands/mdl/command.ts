import { integer, time } from "../../../machines/core/parameter.ts";
import { defineCommand } from "../define-command.ts";
import type { OptionValues } from "../options.ts";
import { declaredOption, listOption, outOption, stringOption, switchOption } from "../options.ts";

const options = {
  operand: listOption("<scripts...>", "files in the Module Definition Language"),
  directory: stringOption("--directory <file>", "the modules' hosts and ports"),
  until: declaredOption(
    time("--until", {
      unset: "when nothing is left to do; live, $End or Ctrl-C",
      min: "1ns",
      max: "100d",
      help: "when to stop",
    }),
  ),
  cores: declaredOption(
    integer("--cores", {
      unset: "1; live, this computer's",
      min: "1",
      max: "1024",
      help: "the cores of each host",
    }),
  ),
  hopLimit: declaredOption(
    integer("--hop-limit", {
      default: "1000",
      min: "0",
      help: "deliveries of a message unless its Hop says; 0 is no limit",
    }),
  ),
  seed: declaredOption(integer("--seed", { default: "0", min: "0", help: "the seed of all random delays" })),
  out: outOption("write NAME.log.xml there for each module that records"),
};

const terminalOptions = {
  live: switchOption("--live", "one process a module, on the wall clock, over TCP"),
  listen: stringOption("--listen <address>", "live: where to listen (default: 127.0.0.1)"),
  scratch: stringOption(
    "--scratch <folder>",
    "live: where modules that read and write get a new folder (default: the temporary folder)",
  ),
  host: stringOption("--host <name>", "live: start only the modules that the directory puts on this host"),
};

export type MdlRequest = OptionValues<typeof options & typeof terminalOptions>;

export const mdl = defineCommand({
  name: "mdl",
  group: "Study one part alone",
  summary: "run scripted modules, in simulated time or for real",
  example: "caller.xml callee.xml --out logs",
  options,
  terminalOptions,
  load: () => import("./perform.ts"),
});
