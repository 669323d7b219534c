import { membersOf } from "../../machines/network/topology.ts";
import type { Findings } from "../support/findings.ts";
import type { Configuration } from "./configuration/configuration.ts";
import { faultParameters } from "./read-faults.ts";
import { usedCablesOf } from "./used-cables.ts";

/** A run would seem to have survived the outage of a link that nothing uses. */
export function warnOfIdleOutages(
  scenario: Parameters<typeof usedCablesOf>[0],
  configuration: Configuration,
  findings: Findings,
): void {
  for (const { to, label } of scenario.faults) {
    const cable = scenario.storage.topology.hops.find((hop) => membersOf(hop).includes(to))?.cable;
    const place = label && configuration.ruleFor(faultParameters.at, label.name)?.entry.place;
    if (place && cable && !usedCablesOf(scenario).includes(cable))
      findings.warn(
        place,
        `no traffic takes ${cable.name}, so its outage changes nothing`,
        "name a link that is in use",
      );
  }
}
