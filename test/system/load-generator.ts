import { schedulingOf } from "../../machines/storage/stack.ts";
import { benchmark as runThreads } from "../../runtime/commands/calibrate/benchmark.ts";
import { loadScenario } from "../../runtime/scenario/load.ts";

/** What fio or Iometer does: keeps `depth` requests in flight on the server's volume, and counts those that are answered. */
export async function benchmark(
  lines: string[],
  { bytes, depth = 1, write = false, isRandom = false, seconds, spanBytes = Infinity },
) {
  const { storage, settings } = await loadScenario("bench", { lines: [...lines, "NumClients = 0"] });
  const thread = { depth, requests: [{ write, bits: 8 * bytes, isSequential: !isRandom, share: 1 }] };
  const extent = { until: seconds * 1e9, spanBits: 8 * spanBytes };
  const { iops, bitRate } = runThreads(storage.nodes[0], schedulingOf(settings), [thread], 0, extent);
  return { iops, megabytes: bitRate / 8e6 };
}
