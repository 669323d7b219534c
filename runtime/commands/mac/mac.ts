import { type Nanos, SECOND, toSeconds } from "../../../machines/core/units.ts";
import { type Medium, objectionTo, packetTime } from "../../../machines/network/shared/parameters.ts";
import { placeOf, type Scenario } from "../../scenario/scenario.ts";
import { refuse } from "../../support/problem.ts";
import type { Steps } from "../../support/steps.ts";
import { analyse, regionTable } from "./analyse.ts";
import { byClass, type MacResult } from "./result.ts";
import { measure, simulate, totalOf, utilisationOf } from "./simulate.ts";

const DEFAULT_PACKETS = 100_000;
const LONGEST_DEFAULT = 86_400 * SECOND;

/** The time in which the generated load offers that many packets. */
export function timeFor(medium: Medium, packets: number): Nanos {
  const load = medium.tdm.load + medium.rsv.load + medium.cnt.load;
  return load > 0 ? Math.min(LONGEST_DEFAULT, Math.ceil((packets * packetTime(medium)) / load)) : SECOND;
}

/** The shared medium under its generated load, by analysis and by simulation. */
export function* mac(scenario: Scenario): Steps<MacResult> {
  const { settings, warmup, timeLimit, seed } = scenario;
  const medium: Medium = { ...settings.shared, rate: settings.network.rate, delay: settings.network.delay };
  const objection = objectionTo(medium);
  if (objection) refuse(placeOf(scenario, objection.key), objection.what, objection.advice);
  const span = { from: warmup, to: timeLimit ?? warmup + timeFor(medium, DEFAULT_PACKETS) };
  if (span.to <= span.from)
    refuse(placeOf(scenario, "sim-time-limit"), "no time is left to measure", "make it longer than warmup-period");

  const batches = yield* simulate(medium, span, seed);
  return {
    format: 1,
    protocol: medium.protocol,
    simulatedSeconds: toSeconds(span.to),
    utilisation: utilisationOf(batches, span),
    collisions: totalOf(batches, "collisions"),
    preemptions: totalOf(batches, "preemptions"),
    classes: byClass((traffic) => ({
      load: medium[traffic].load,
      deadlineSeconds: toSeconds(medium[traffic].deadline),
      analytic: analyse(medium, traffic),
      simulated: measure(medium, traffic, batches, span),
    })),
    region: byClass((traffic) => regionTable(medium, traffic)),
  };
}
