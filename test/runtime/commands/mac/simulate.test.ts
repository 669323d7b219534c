import { expect, it } from "vitest";
import type { Medium } from "../../../../machines/network/shared/parameters.ts";
import type { TrafficClass } from "../../../../machines/protocol/link.ts";
import { analyse } from "../../../../runtime/commands/mac/analyse.ts";
import { measure, simulate, timeFor } from "../../../../runtime/commands/mac/simulate.ts";
import { atOnce } from "../../../../runtime/support/steps.ts";
import { mediumWith, US } from "../../../machines/network/shared/support.ts";

function simulated(medium: Medium, traffic: TrafficClass, packets: number) {
  const span = { from: 0, to: timeFor(medium, packets) };
  return measure(medium, traffic, atOnce(simulate(medium, span, 0)), span);
}

it("holds the mean wait of M/D/1 in its interval", () => {
  const { meanWaitInterval } = simulated(mediumWith({ nodes: 1, tokenPass: 0, rsv: { load: 0.5 } }), "rsv", 8000);
  expect(meanWaitInterval?.low).toBeLessThan(50e-6);
  expect(meanWaitInterval?.high).toBeGreaterThan(50e-6);
});

it("gives no number for an unstable load", () => {
  const medium = mediumWith({ rsv: { load: 1.1 } });
  for (const figures of [analyse(medium, "rsv"), simulated(medium, "rsv", 500)])
    expect(figures).toMatchObject({ unstable: true, meanWaitSeconds: null, missRate: null });
});

it("sees when collisions swamp a load that the analysis takes for stable", () => {
  const medium = mediumWith({ nodes: 64, cnt: { load: 0.95, slot: 100 * US } });
  expect(analyse(medium, "cnt").unstable).toBe(false);
  expect(simulated(medium, "cnt", 2000).unstable).toBe(true);
});
