import { mergeMap, reduce, skip, take, timer, window } from "rxjs";
import { sumOf } from "../../../machines/core/sum.ts";
import type { Nanos } from "../../../machines/core/units.ts";
import { SECOND, toMillis } from "../../../machines/core/units.ts";
import { waitOf } from "../../../machines/network/shared/analysis/classes.ts";
import { packetRateOf } from "../../../machines/network/shared/lengths.ts";
import { sharedComponents } from "../../../machines/network/shared/medium.ts";
import { type Medium, packetTime, TRAFFIC_CLASSES } from "../../../machines/network/shared/parameters.ts";
import { countersOf } from "../../../machines/network/statistics.ts";
import type { TrafficClass } from "../../../machines/protocol/link.ts";
import type { Observed } from "../../kernel/kernel.ts";
import { Kernel } from "../../kernel/kernel.ts";
import { confidenceInterval } from "../../support/confidence.ts";
import type { Steps } from "../../support/steps.ts";
import type { Bounds, Simulated } from "./result.ts";

const BATCHES = 20;
const BUSY = "busy";

export interface Span {
  readonly from: Nanos;
  readonly to: Nanos;
}

/** The medium's counts by name, over one stretch of the run. */
type Batch = ReadonlyMap<string, number>;

export const totalOf = (batches: readonly Batch[], name: string) => sumOf(batches, (batch) => batch.get(name) ?? 0);

export const utilisationOf = (batches: readonly Batch[], { from, to }: Span) => totalOf(batches, BUSY) / (to - from);

/** Runs the medium with its generated load alone. */
export function* simulate(medium: Medium, { from, to }: Span, seed: number): Steps<Batch[]> {
  const kernel = new Kernel(seed);
  const batches: Batch[] = [];
  const beginnings = timer(toMillis(from), toMillis(Math.ceil((to - from) / BATCHES)), kernel.watchScheduler);
  kernel.observations
    .pipe(
      window(beginnings.pipe(take(BATCHES))),
      // The first window is the warm-up.
      skip(1),
      mergeMap((batch) => batch.pipe(reduce(addToBatch, new Map()))),
    )
    .subscribe((batch) => batches.push(batch));
  kernel.start({ name: "Network", components: sharedComponents(medium) });
  yield* kernel.stepsUntil(to, () => kernel.progressTowards(to));
  kernel.close();
  return batches;
}

function addToBatch(batch: Map<string, number>, { observation }: Observed): Map<string, number> {
  const add = (name: string, amount: number) => batch.set(name, (batch.get(name) ?? 0) + amount);
  if (observation.kind === "count") return add(observation.name, observation.amount);
  return observation.kind === "work" ? add(BUSY, observation.busy) : batch;
}

/** A mean per packet. Batches differ in size, so the interval is that of a ratio. */
function perPacket(batches: readonly Batch[], name: string, packets: string): Bounds & { mean: number } {
  const mean = totalOf(batches, name) / totalOf(batches, packets);
  const size = totalOf(batches, packets) / batches.length;
  const errors = batches.map((batch) => ((batch.get(name) ?? 0) - mean * (batch.get(packets) ?? 0)) / size);
  const { high: half } = confidenceInterval(errors);
  return { mean, low: Math.max(0, mean - half), high: mean + half };
}

/** Collisions can swamp a load that the analysis takes for stable. Then far fewer packets leave than come. */
function fallsBehind(medium: Medium, traffic: TrafficClass, packets: number, { from, to }: Span): boolean {
  const offeredIn = (time: Nanos) => packetRateOf(medium, traffic) * time;
  const offered = offeredIn(to - from);
  return (
    packets < 0.99 * offered - 5 * Math.sqrt(offered) - offeredIn(medium.frame + medium.nodes * packetTime(medium))
  );
}

export function measure(medium: Medium, traffic: TrafficClass, batches: readonly Batch[], span: Span): Simulated {
  const names = countersOf(traffic);
  const packets = totalOf(batches, names.packets.name);
  const unstable = !waitOf(medium, traffic) || fallsBehind(medium, traffic, packets, span);
  if (unstable || packets === 0)
    return { unstable, packets, meanWaitSeconds: null, missRate: null, meanWaitInterval: null, missRateInterval: null };
  const { mean: meanWaitSeconds, ...meanWaitInterval } = perPacket(batches, names.wait.name, names.packets.name);
  const { mean: missRate, low, high } = perPacket(batches, names.misses.name, names.packets.name);
  // With no miss at all the batches say nothing, and the rule of three gives the bound.
  const missRateInterval = { low, high: Math.min(1, missRate > 0 ? high : 3 / packets) };
  return { unstable, packets, meanWaitSeconds, missRate, meanWaitInterval, missRateInterval };
}

const LONGEST_DEFAULT = 86_400 * SECOND;

/** The time in which the generated load offers that many packets. */
export function timeFor(medium: Medium, packets: number): Nanos {
  const rate = sumOf(TRAFFIC_CLASSES, (traffic) => packetRateOf(medium, traffic));
  return rate > 0 ? Math.min(LONGEST_DEFAULT, Math.ceil(packets / rate)) : SECOND;
}
