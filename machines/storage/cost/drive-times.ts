import type { Random } from "../../core/random.ts";
import type { Nanos } from "../../core/units.ts";
import type { Io } from "../../protocol/io.ts";
import { CommandQueue, type Scheduling } from "../drive/command-queue.ts";
import type { Drive } from "../drive/drive.ts";
import { jobOf } from "../drive/job.ts";
import type { DriveRun } from "../volume/raid.ts";

export interface DriveUnderLoad {
  readonly drive: Drive;
  readonly capacityBits: number;
  readonly scheduling: Scheduling;
  readonly diskRound: Nanos;
}

/** The means of the two directions differ by up to this much through the sampling alone. */
const CHANCE_RATIO = 1.15;

/**
 * Puts requests through one drive's own queue and mechanics, `perRound` at a time, and gives the time that each took
 * of it. A request is its accesses to this drive, in the stages of a read-modify-write.
 */
export function simulateDriveTimes(
  loaded: DriveUnderLoad,
  requests: readonly (readonly DriveRun[][])[],
  perRound: number,
  random: Random,
): Float64Array {
  const { capacityBits, diskRound } = loaded;
  const mechanism = loaded.drive.mechanismAt(random());
  const queue = new CommandQueue(loaded.scheduling);
  const times = new Float64Array(requests.length);
  let now = 0;
  for (let first = 0; first < requests.length; first += perRound) {
    const round = requests.slice(first, first + perRound);
    now = (Math.floor(Math.max(now, mechanism.freeAt) / diskRound) + 1) * diskRound;
    const begun = now;
    for (const step of [0, 1]) {
      for (const [index, stages] of round.entries()) {
        const deadline = begun + diskRound + Math.floor((index * diskRound) / perRound);
        for (const { offset, length, write } of stages[step] ?? []) {
          const io: Io = { replyTo: "", file: "", streamId: first + index, offset, length, write, deadline };
          queue.add(jobOf(io, capacityBits, now));
        }
      }
      for (let job = queue.take(mechanism, now); job; job = queue.take(mechanism, now)) {
        const { doneAt, busy } = mechanism.serve(job, now, now - job.arrivedAt);
        (times[job.io.streamId] as number) += busy;
        now = doneAt;
      }
    }
  }
  return atCostlierDirection(times, perRound);
}

/**
 * A head that sweeps inward meets a scattered file backwards, and pays more for it. That strikes all streams of every
 * other round together, so those rounds set the cost.
 */
function atCostlierDirection(times: Float64Array, perRound: number): Float64Array {
  const sideOf = (index: number) => Math.floor(index / perRound) % 2;
  const means = [0, 1].map((side) => {
    const own = times.filter((_, index) => sideOf(index) === side);
    return own.reduce((sum, time) => sum + time, 0) / own.length;
  }) as [number, number];
  const costlier = Math.max(...means);
  const isChance = !(costlier > CHANCE_RATIO * Math.min(...means)) || Math.min(...means) === 0;
  return isChance ? times : times.map((time, index) => (time * costlier) / (means[sideOf(index)] as number));
}
