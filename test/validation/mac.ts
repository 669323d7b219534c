import { present } from "../../machines/core/chart.ts";
import { SECOND, toSeconds } from "../../machines/core/units.ts";
import { waitOf } from "../../machines/network/shared/analysis/classes.ts";
import { sharedComponents } from "../../machines/network/shared/medium.ts";
import { type Medium, packetTime } from "../../machines/network/shared/parameters.ts";
import { countersOf } from "../../machines/network/statistics.ts";
import { analyse } from "../../runtime/commands/mac/analyse.ts";
import type { Bounds } from "../../runtime/commands/mac/result.ts";
import { measure, simulate, timeFor } from "../../runtime/commands/mac/simulate.ts";
import { Kernel } from "../../runtime/kernel/kernel.ts";
import { atOnce } from "../../runtime/support/steps.ts";
import { mediumWith, US } from "../machines/network/shared/support.ts";
import { atMost, type Check } from "./check.ts";

const PACKETS = 200_000;
const MICROS = 1e6;

function inInterval(name: string, bounds: Bounds | null, expected: number, unit = 1): Check {
  const { low, high } = present(bounds ?? undefined, "interval");
  return { name, measured: (unit * (low + high)) / 2, expected, tolerance: (unit * (high - low)) / 2 };
}

function* singleQueue(): Generator<Check> {
  const medium = mediumWith({ nodes: 1, tokenPass: 0, rsv: { load: 0.7, deadline: 550 * US } });
  const span = { from: 0, to: timeFor(medium, PACKETS) };
  const { meanWaitSeconds, missRate } = analyse(medium, "rsv");
  const simulated = measure(medium, "rsv", atOnce(simulate(medium, span, 0)), span);
  const mean = (meanWaitSeconds ?? 0) * MICROS;
  yield { name: "M/D/1: analytic mean wait, µs", measured: mean, expected: 116.667, tolerance: 1e-3 };
  yield { name: "M/D/1: analytic miss rate", measured: missRate ?? 0, expected: 0.019458, tolerance: 1e-6 };
  yield inInterval("M/D/1: simulated mean wait, µs", simulated.meanWaitInterval, 116.667, MICROS);
  yield inInterval("M/D/1: simulated miss rate", simulated.missRateInterval, 0.019458);
}

/** With one node nothing collides, so the two classes are the textbook's. */
function* priorities(): Generator<Check> {
  const medium = mediumWith({ nodes: 1, tokenPass: 0, rsv: { load: 0.3 }, cnt: { load: 0.3, slot: 1 } });
  const span = { from: 0, to: timeFor(medium, PACKETS / 2) };
  const batches = atOnce(simulate(medium, span, 0));
  const means = [
    ["rsv", (0.3 * 50) / 0.7],
    ["cnt", (0.6 * 50) / (0.7 * 0.4)],
  ] as const;
  for (const [traffic, expected] of means) {
    const measured = (analyse(medium, traffic).meanWaitSeconds ?? 0) * MICROS;
    const { meanWaitInterval } = measure(medium, traffic, batches, span);
    yield { name: `priorities: analytic mean wait of ${traffic}, µs`, measured, expected, tolerance: 1e-4 };
    yield inInterval(`priorities: simulated mean wait of ${traffic}, µs`, meanWaitInterval, expected, MICROS);
  }
}

/** In packet times, ascending. */
function rsvWaits(medium: Medium): Float64Array {
  const kernel = new Kernel(0);
  const waits: number[] = [];
  kernel.observations.subscribe(({ observation }) => {
    if (observation.kind === "count" && observation.name === countersOf("rsv").wait.name)
      waits.push(observation.amount / toSeconds(packetTime(medium)));
  });
  kernel.start({ name: "Network", components: sharedComponents(medium) });
  kernel.runUntil(20 * SECOND);
  return Float64Array.from(waits).sort();
}

function* eightNodes(load: number): Generator<Check> {
  const medium = mediumWith({ tdm: { load: 0.2 }, rsv: { load }, cnt: { load: 0.1 } });
  const waits = rsvWaits(medium);
  for (const missRate of [1e-1, 1e-2, 1e-3]) {
    const deadline = present(waits[Math.floor(waits.length * (1 - missRate))], "quantile");
    const ratio = present(waitOf(medium, "rsv"), "stable wait").missRate(deadline) / missRate;
    yield atMost(`RSV load ${load}, miss rate ${missRate}: factor to simulation`, Math.max(ratio, 1 / ratio), 2);
  }
}

/** A station with Poisson arrivals waits half a cycle for its slot, and as in M/D/1 for those before it. */
function* textbookTdma(nodes: number): Generator<Check> {
  const medium = mediumWith({ protocol: "tdm", nodes, rsv: { load: 0.5 } });
  const span = { from: 0, to: timeFor(medium, PACKETS / 2) };
  const expected = (nodes * 100) / (2 * (1 - 0.5));
  const found = {
    analytic: analyse(medium, "rsv"),
    simulated: measure(medium, "rsv", atOnce(simulate(medium, span, 0)), span),
  };
  for (const [how, { meanWaitSeconds }] of Object.entries(found))
    yield {
      name: `TDMA on ${nodes}: ${how} mean wait, µs`,
      measured: (meanWaitSeconds ?? 0) * MICROS,
      expected,
      tolerance: 0.05 * expected,
    };
}

export async function* macChecks(): AsyncGenerator<Check> {
  yield* singleQueue();
  yield* priorities();
  for (const nodes of [1, 8, 64]) yield* textbookTdma(nodes);
  for (const load of [0.2, 0.3, 0.4, 0.5]) yield* eightNodes(load);
}
