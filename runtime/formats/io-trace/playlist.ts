import type { ToLayer } from "../../../machines/protocol/io.ts";
import type { Address } from "../../../machines/protocol/message.ts";
import type { Playlist } from "../../../machines/storage/player/player.ts";
import { refuse } from "../../support/problem.ts";
import { LONGEST_RUN } from "../../support/quantity.ts";
import type { IoTrace } from "./read-io-trace.ts";
import type { Requests } from "./requests.ts";

/** All that the simulation is told of a trace. */
export type Demand = Omit<IoTrace, "measuredSeconds">;

export interface TracePlaylist extends Playlist {
  /** The place in the file's order of the request that is played `index`th. */
  rowOf(index: number): number;
}

export function playlistOf(demand: Demand, layerOf: (target: string) => Address<ToLayer>): TracePlaylist {
  const { requests, format } = demand;
  if (format.closedLoop && !format.timesFromStart) refuseEndlessPauses(demand);
  const order = format.closedLoop ? undefined : orderInTime(requests);
  const rowOf = (index: number) => order?.[index] ?? index;
  // Times that count from the first line's are negative where a later line is earlier.
  const origin = Math.min(0, requests.at(rowOf(0)).time);
  return {
    count: requests.count,
    closedLoop: format.closedLoop,
    rowOf,
    cue(index) {
      const { target, write, offset, length, time } = requests.at(rowOf(index));
      const file = format.level === "file" ? target : "";
      const when = format.timesFromStart && index > 0 ? { time: 0, notBefore: time } : { time: time - origin };
      return { to: layerOf(target), file, write, offset, length, ...when };
    },
  };
}

/** Tracers often write a line when its request ends, so times may step back. Undefined if they never do. */
function orderInTime(requests: Requests): Uint32Array | undefined {
  const times = Float64Array.from({ length: requests.count }, (_, row) => requests.at(row).time);
  const compare = (a: number, b: number) => (times[a] as number) - (times[b] as number);
  if (times.every((_, row) => row === 0 || compare(row - 1, row) <= 0)) return undefined;
  return new Uint32Array(times.length).map((_, row) => row).sort(compare);
}

function refuseEndlessPauses({ file, requests }: Demand): void {
  let total = 0;
  for (const { time, line } of requests) {
    total += time;
    if (total > LONGEST_RUN) refuse({ file, line }, "the pauses up to here exceed 100 days", "use a part of the trace");
  }
}
