import { type Component, component } from "../../protocol/host.ts";
import { Inboxes } from "../inboxes.ts";
import { cnt } from "./cnt.ts";
import { gateway } from "./gateway.ts";
import { MEDIUM, SUB_PROTOCOLS } from "./messages.ts";
import { type Medium, TRAFFIC_CLASSES } from "./parameters.ts";
import { rsv } from "./rsv.ts";
import { tdm } from "./tdm.ts";

export { MEDIUM };

const machines = { tdm, rsv, cnt };

/** The gateway, and a chain of sub-protocols in which each preempts the next. */
export function sharedComponents(medium: Medium, inboxes = new Inboxes()): Component[] {
  const chain = medium.protocol === "integrated" ? TRAFFIC_CLASSES : [medium.protocol];
  return [
    component(MEDIUM, gateway, { medium, inboxes }),
    ...chain.map((name, rank) => {
      const next = chain[rank + 1];
      return component(SUB_PROTOCOLS[name], machines[name], { medium, below: next && SUB_PROTOCOLS[next] });
    }),
  ];
}
