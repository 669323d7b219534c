import { present } from "../../../machines/core/chart.ts";
import type { Random } from "../../../machines/core/random.ts";
import { weightedIndex } from "../../../machines/core/random.ts";
import { sumOf } from "../../../machines/core/sum.ts";
import type { Nanos } from "../../../machines/core/units.ts";
import { toSeconds } from "../../../machines/core/units.ts";
import { SERVER } from "../../../machines/network/topology.ts";
import type { Component } from "../../../machines/protocol/host.ts";
import { component } from "../../../machines/protocol/host.ts";
import type { FromLayer, ToLayer } from "../../../machines/protocol/io.ts";
import type { Address } from "../../../machines/protocol/message.ts";
import type { StackSettings } from "../../../machines/storage/block-stack.ts";
import { blockStack } from "../../../machines/storage/block-stack.ts";
import type { StorageNode } from "../../../machines/storage/layout.ts";
import type { Cue, PlayedIo } from "../../../machines/storage/player/player.ts";
import { player } from "../../../machines/storage/player/player.ts";
import type { Run } from "../../../machines/storage/split-join.ts";
import { MIB } from "../../formats/fio/commands.ts";
import type { FioThread } from "../../formats/fio/options.ts";
import { Kernel } from "../../kernel/kernel.ts";
import { randomStream } from "../../kernel/random.ts";
import { percentilesOf } from "../../support/statistics.ts";

export interface Figures {
  readonly iops: number;
  readonly bitRate: number;
  /** Null where fio kept no percentiles. */
  readonly p99Seconds: number | null;
}

/** When a benchmark begins to count and when it ends, in requests or in time, and the part of the volume that it uses. */
export interface Extent {
  readonly warmUp?: number;
  readonly requests?: number;
  readonly until?: Nanos;
  readonly spanBits?: number;
}

/** Enough for the 99th percentile, and for the queue to turn over many times. */
export function usualExtentOf(threads: readonly FioThread[]): Extent {
  const depth = sumOf(threads, (thread) => thread.depth);
  return { warmUp: 4 * depth, requests: Math.min(Math.max(10_000, 60 * depth), 100_000 + 4 * depth) };
}

/** A player for each request that a thread keeps in flight. */
function playersOf(
  { depth, requests }: FioThread,
  name: string,
  to: Address<ToLayer>,
  region: Run,
  random: Random,
): Component[] {
  const pick = weightedIndex(
    requests.map(({ share }) => share),
    random,
  );
  let end = 0;
  function next(): Cue {
    const { write, bits: length, isSequential } = present(requests[pick()], "request");
    const at = !isSequential
      ? length * Math.floor(random() * Math.floor(region.length / length))
      : end + length <= region.length
        ? end
        : 0;
    end = at + length;
    return { to, file: "", offset: region.offset + at, length, write, time: 0 };
  }
  return Array.from({ length: depth }, (_, slot) => {
    let last: { index: number; cue: Cue } | undefined;
    function cue(index: number): Cue {
      if (last?.index !== index) last = { index, cue: next() };
      return last.cue;
    }
    const address = `${name}[${slot}]`;
    return component(address, player, {
      name,
      address,
      playlist: { count: Infinity, closedLoop: true, cue },
      follows: false,
      followers: [],
    });
  });
}

/** Does what fio does, on a node's simulated volume: it keeps each thread's requests in flight, and times them. */
export function benchmark(
  node: StorageNode,
  scheduling: StackSettings,
  threads: readonly FioThread[],
  seed: number,
  { warmUp = 0, requests = Infinity, until = Infinity, spanBits = Infinity } = usualExtentOf(threads),
): Figures {
  const { components, top, capacityBits } = blockStack(SERVER, node, scheduling);
  const length = MIB * Math.floor(Math.min(capacityBits, spanBits) / threads.length / MIB);
  const players = threads.flatMap((thread, index) =>
    playersOf(thread, `Job[${index}]`, top, { offset: index * length, length }, randomStream(seed, `job ${index}`)),
  );
  const kernel = new Kernel(seed);
  const latencies: number[] = [];
  let [answered, bits, begunAt] = [0, 0, 0];
  kernel.deliveries.subscribe(({ at, to, message }) => {
    if (!to.startsWith("Job[")) return;
    const io = (message as FromLayer).io as PlayedIo;
    if (++answered <= warmUp) begunAt = at;
    else {
      bits += io.length;
      if (latencies.push(at - io.issuedAt) === requests) kernel.scheduler.halt();
    }
  });
  kernel.start({ name: "Benchmark", components: [...components, ...players] });
  kernel.runUntil(until);
  const seconds = toSeconds(kernel.scheduler.frame - begunAt);
  return {
    iops: latencies.length / seconds,
    bitRate: bits / seconds,
    p99Seconds: toSeconds(percentilesOf(latencies)?.p99 ?? 0),
  };
}
