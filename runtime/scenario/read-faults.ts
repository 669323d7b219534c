import type { Fault } from "../../machines/faults.ts";
import { choice, integer, number, text, time } from "../../machines/parameter.ts";
import { NO_STREAM } from "../../machines/protocol/message.ts";
import { disksOf, SERVER, type StorageLayout, whereIs } from "../../machines/storage/layout.ts";
import { volumeAddressOf } from "../../machines/storage/stack.ts";
import type { Findings } from "../input/findings.ts";
import { refuse } from "../input/problem.ts";
import { matchIgnoringCase, quote } from "../input/wording.ts";
import type { Configuration } from "./configuration.ts";

export const faultParameters = {
  kind: choice("Fault.NAME.kind", ["fail", "slow"], { default: "fail", help: "A drive fails, or turns slow" }),
  at: time("Fault.NAME.at", { unset: "none, which is an error", min: "0s", max: "100d", help: "When it happens" }),
  node: text("Fault.NAME.node", { unset: "the one with the films", help: "The node whose drive it is" }),
  drive: integer("Fault.NAME.drive", { default: "0", min: "0", help: "The drive, counted from 0" }),
  factor: number("Fault.NAME.factor", {
    default: "4",
    min: "1",
    max: "1000",
    help: "How many times as long a slow drive takes",
  }),
};

export function readFaults(
  configuration: Configuration,
  layout: StorageLayout,
  filmFolder: string,
  findings: Findings,
): Fault[] {
  return configuration.namesIn(faultParameters).flatMap(({ name, place }) => {
    const placeOf = (key: keyof typeof faultParameters) =>
      configuration.ruleFor(faultParameters[key], name)?.entry.place ?? place;
    const read = (): Fault[] => {
      const { kind, at, node: nodeName, drive, factor } = configuration.settings(faultParameters, name);
      if (at === undefined)
        return configuration.ruleFor(faultParameters.at, name)
          ? []
          : refuse(place, `the fault ${quote(name)} has no time`, `set Fault.${name}.at`);
      const names = layout.nodes.map((node) => node.name);
      const wanted = matchIgnoringCase(nodeName ?? whereIs(layout, SERVER, filmFolder).node, names);
      const node =
        layout.nodes.find((node) => node.name === wanted) ??
        refuse(placeOf("node"), `there is no node named ${quote(nodeName ?? "")}`, `choose from ${names.join(", ")}`);
      if (drive >= disksOf(node))
        refuse(placeOf("drive"), `${node.name} has no drive ${drive}`, `choose from 0 to ${disksOf(node) - 1}`);
      const message = { type: "FLT_DRIVE", streamId: NO_STREAM, drive, slowdown: kind === "slow" ? factor : undefined };
      return [{ at, to: volumeAddressOf(node.name), message }];
    };
    return findings.attempt(read) ?? [];
  });
}
