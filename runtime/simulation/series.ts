import { modelStatistics } from "../../machines/all-statistics.ts";
import { remembered } from "../../machines/core/containers/remembered.ts";
import { toSeconds } from "../../machines/core/units.ts";
import type { TimeSeries } from "../../machines/protocol/statistic.ts";
import { timeSeries } from "../../machines/protocol/statistic.ts";
import type { VectorFile } from "../formats/omnet/result-files.ts";
import { isChosen } from "../scenario/vector-choice.ts";
import { byKind } from "./accumulator.ts";
import { dimensionOf } from "./scalars.ts";
import type { Simulation } from "./simulation.ts";

/** Every time series, by name. */
export const allSeries: readonly (readonly [name: string, series: TimeSeries])[] = [
  ...modelStatistics.series,
  [
    "responseSeconds",
    timeSeries("s", "The latency of each job of any drive, link or CPU", {
      work: ({ arrivedAt }, { at }) => toSeconds(at - arrivedAt),
    }),
  ],
];

/** Writes the chosen time series to the file as the run goes. */
export function recordVectors({ kernel, scenario: { vectors, warmup } }: Simulation, file: VectorFile): void {
  const readers = byKind(
    allSeries.map(([name, series]) => ({
      ...series,
      name,
      byModule: new Map<string, ReturnType<VectorFile["declare"]> | null>(),
    })),
  );
  kernel.watch(kernel.observations, {
    next({ at, source, observation }) {
      for (const { item, source: read } of readers.get(observation.kind) ?? []) {
        const value = read(observation, { at, source, warmup });
        if (value === undefined || value === false) continue;
        const module = item.moduleOf?.(observation, source) ?? source;
        const declare = () =>
          isChosen(vectors, module) ? file.declare(module, item.name, dimensionOf(item.unit)) : null;
        remembered(item.byModule, module, declare)?.(kernel.messages, at, Number(value));
      }
    },
    complete: () => file.flush(),
  });
}
