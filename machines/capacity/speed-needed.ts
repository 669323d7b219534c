import { largestThatFits } from "../core/search.ts";
import { buffered } from "./admission/buffered.ts";
import type { Load } from "./load.ts";
import type { Resource, ServiceQueue } from "./service-queue.ts";
import type { Limits } from "./shortage.ts";
import { shortage } from "./shortage.ts";

/** The speeds that are tried lie a hundredth apart, from a billion times the present one down. */
const [FASTEST, STEP, STEPS] = [1e9, 1.01, 4000];

/** How many times as fast as now a resource must work to carry this load by itself. Null if no speed would do. */
export function speedFor(resource: Resource, load: Load, limits: Limits): number | null {
  const speedAt = (step: number) => FASTEST / STEP ** step;
  function fits(step: number): boolean {
    const speed = speedAt(step);
    const faster = <Model extends { readonly queues: readonly ServiceQueue[] }>(model: Model): Model => ({
      ...model,
      queues: model.queues.map(
        (queue): ServiceQueue => ({
          ...queue,
          workOf(...stream) {
            const work = queue.workOf(...stream);
            return work && { ...work, fixed: work.fixed / speed, perBit: work.perBit / speed };
          },
        }),
      ),
    });
    const { disk, healthy, degraded, guarded, glitches } = limits;
    const changed = {
      ...limits,
      disk: faster(disk),
      healthy: healthy && faster(healthy),
      degraded: degraded && faster(degraded),
      guarded: guarded && faster(guarded),
      glitches: faster(glitches),
    };
    return shortage(load, changed, buffered, (one) => one === resource) === undefined;
  }
  const steps = largestThatFits(fits, STEPS / 2, STEPS);
  return steps > 0 ? speedAt(steps) : null;
}
