import { toSeconds } from "../../../machines/core/units.ts";
import { type Medium, objectionTo } from "../../../machines/network/shared/parameters.ts";
import { placeOf, type Scenario } from "../../scenario/scenario.ts";
import { missedTargets } from "../../simulation/missed-targets.ts";
import { describeProblem, refuse } from "../../support/problem.ts";
import type { Steps } from "../../support/steps.ts";
import { analyse, regionTable } from "./analyse.ts";
import { curvesOf } from "./curves.ts";
import { byClass, type MacResult } from "./result.ts";
import { measure, simulate, timeFor, totalOf, utilisationOf } from "./simulate.ts";

const DEFAULT_PACKETS = 100_000;

/** The shared medium under its generated load, by analysis and by simulation. */
export function* mac(scenario: Scenario, withCurves = false): Steps<MacResult> {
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
    curves: withCurves ? yield* curvesOf(medium, seed) : undefined,
    warnings: [
      ...scenario.warnings.map(describeProblem),
      ...missedTargets(
        (name) => totalOf(batches, name),
        () => medium.missRate,
      ),
    ],
  };
}
