import type { Nanos } from "../../machines/core/units.ts";
import { addressOf } from "../../machines/modules/script.ts";
import type { Observation } from "../../machines/protocol/observation.ts";
import type { PlacedModule } from "../formats/mdl/read-system.ts";
import { refuse } from "../support/problem.ts";
import { showCount } from "../support/show.ts";
import { quote } from "../support/wording.ts";

export const MOST_BACKLOG = 20_000;
const MOST_AT_ONCE = 50_000;
const MOST_WITHOUT_LIMIT = 1_000_000;

export const FLOOD_ADVICE = "look for $All or several Forwards in a loop, or a module that cannot keep up";

/** Watches for scripts that would never end or would use up the memory, and refuses one that does. */
export function runawayWatch(modules: readonly PlacedModule[], hasTimeLimit: boolean) {
  let [instant, atOnce, total] = [-1, 0, 0];

  function troubleWith(at: Nanos, observation: Observation): [what: string, advice: string] | undefined {
    if (observation.kind === "mdlLoop") {
      return [
        `the message ${quote(observation.name)} is in a loop that never advances time`,
        "give the loop a Delay or a Hop limit",
      ];
    }
    if (observation.kind !== "mdlReceived") return undefined;
    atOnce = at === instant ? atOnce + 1 : 1;
    instant = at;
    if (atOnce > MOST_AT_ONCE)
      return [`a flood or loop sent over ${showCount(MOST_AT_ONCE)} messages without time advancing`, FLOOD_ADVICE];
    if (observation.backlog > MOST_BACKLOG)
      return [`a flood has left this module with over ${showCount(MOST_BACKLOG)} messages in hand`, FLOOD_ADVICE];
    if (++total > MOST_WITHOUT_LIMIT && !hasTimeLimit)
      return [
        `the modules are still going after ${showCount(MOST_WITHOUT_LIMIT)} messages`,
        "give --until or sim-time-limit",
      ];
    return undefined;
  }

  return (at: Nanos, source: string, observation: Observation): void => {
    const [what, advice] = troubleWith(at, observation) ?? [];
    if (what === undefined || advice === undefined) return;
    refuse(modules.find((module) => addressOf(module) === source)?.place ?? { file: "mdl" }, what, advice);
  };
}
