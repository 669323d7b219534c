import { component } from "../../machines/protocol/host.ts";
import { blockStack } from "../../machines/storage/block-stack.ts";
import { player } from "../../machines/storage/player/player.ts";
import { schedulingOf } from "../../machines/storage/stack.ts";
import { Kernel } from "../../runtime/kernel/kernel.ts";
import { randomStream } from "../../runtime/kernel/random.ts";
import { loadScenario } from "../../runtime/scenario/load.ts";

/** What fio or Iometer does: keeps `depth` requests in flight on the server's volume, and counts those that are answered. */
export async function benchmark(
  lines: string[],
  { bytes, depth = 1, write = false, isRandom = false, seconds, spanBytes = Infinity },
) {
  const { storage, settings } = await loadScenario("bench", { lines: [...lines, "NumClients = 0"] });
  const { components, top, capacityBits } = blockStack("Server", storage.nodes[0], schedulingOf(settings));
  const [length, random] = [8 * bytes, randomStream(0, "places")];
  const places = Math.floor(Math.min(capacityBits, 8 * spanBytes) / length);
  let [next, answered] = [0, 0];
  const jobs = Array.from({ length: depth }, (_, job) => {
    let last = { index: -1, offset: 0 };
    const cue = (index) => {
      if (index !== last.index)
        last = { index, offset: length * (isRandom ? Math.floor(random() * places) : next++ % places) };
      return { to: top, file: "", offset: last.offset, length, write, time: 0 };
    };
    const address = `Job[${job}]`;
    return component(address, player, {
      name: address,
      address,
      playlist: { count: Infinity, closedLoop: true, cue },
      follows: false,
      followers: [],
    });
  });
  const kernel = new Kernel(0);
  kernel.deliveries.subscribe(({ to }) => {
    if (to.startsWith("Job")) answered++;
  });
  kernel.start({ name: "Bench", components: [...components, ...jobs] });
  kernel.runUntil(seconds * 1e9);
  return { iops: answered / seconds, megabytes: (answered * bytes) / seconds / 1e6 };
}
