import { sumOf } from "../../../machines/core/sum.ts";
import type { Medium } from "../../../machines/network/shared/parameters.ts";
import { TRAFFIC_CLASSES } from "../../../machines/network/shared/parameters.ts";
import type { Steps } from "../../support/steps.ts";
import { atOnce } from "../../support/steps.ts";
import { analyse } from "./analyse.ts";
import type { ByClass, CurvePoint, Simulated } from "./result.ts";
import { byClass } from "./result.ts";
import { measure, simulate, timeFor } from "./simulate.ts";

const POINTS = 6;
const PACKETS = 20_000;
export const PROTOCOLS = ["integrated", ...TRAFFIC_CLASSES] as const;

/** Each class's miss rate as its load rises to fill what the others leave, under the scenario's protocol and the other three. */
export function* curvesOf(medium: Medium, seed: number): Steps<ByClass<CurvePoint[]>> {
  const curves = byClass((): CurvePoint[] => []);
  for (const [rank, traffic] of TRAFFIC_CLASSES.entries()) {
    const left = 1 - sumOf(TRAFFIC_CLASSES, (other) => (other === traffic ? 0 : medium[other].load));
    for (let point = 1; point <= POINTS && left > 0; point++) {
      const load = Number(((0.9 * left * point) / POINTS).toPrecision(2));
      const loaded = { ...medium, [traffic]: { ...medium[traffic], load } };
      const simulated = {} as Record<Medium["protocol"], Simulated>;
      for (const protocol of PROTOCOLS) {
        yield { done: rank * POINTS + point - 1, total: TRAFFIC_CLASSES.length * POINTS, noun: "loads" };
        const [under, span] = [
          { ...loaded, protocol },
          { from: 0, to: timeFor(loaded, PACKETS) },
        ];
        simulated[protocol] = measure(under, traffic, atOnce(simulate(under, span, seed)), span);
      }
      curves[traffic].push({ load, analytic: analyse(loaded, traffic), simulated });
    }
  }
  return curves;
}
