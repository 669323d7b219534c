import { defineCommand } from "../define-command.ts";
import type { OptionValues } from "../options.ts";
import { outOption } from "../options.ts";

const options = { out: outOption("write each as SVG, as Mermaid and as source for Stately's editor") };

export type MachinesRequest = OptionValues<typeof options>;

export const statecharts = defineCommand({
  name: "machines",
  group: "Study one part alone",
  summary: "list or draw the statecharts",
  example: "--out charts",
  options,
  load: () => import("./perform.ts"),
});
