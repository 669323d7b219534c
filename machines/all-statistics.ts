import { clientStatistics } from "./client/statistics.ts";
import { networkStatistics } from "./network/statistics.ts";
import type { TimeSeries } from "./protocol/statistic.ts";
import { serverStatistics } from "./server/statistics.ts";
import { storageStatistics } from "./storage/statistics.ts";

/** Every statistic of the model, gathered from its components. */
export const modelStatistics = {
  server: { ...clientStatistics.server, ...serverStatistics.server, ...storageStatistics.server },
  service: clientStatistics.service,
  counts: { ...storageStatistics.counts, ...networkStatistics.counts },
  // Several components have a series of the same name.
  series: [clientStatistics, serverStatistics, storageStatistics].flatMap(({ series }) =>
    Object.entries<TimeSeries>(series),
  ),
};
