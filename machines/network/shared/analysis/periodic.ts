import { remembered } from "../../../core/containers/remembered.ts";
import type { Nanos } from "../../../core/units.ts";
import { periodicArrival } from "../feeds.ts";
import type { Medium } from "../parameters.ts";
import { packetTime, slotTime } from "../parameters.ts";
import { firstSlotFrom, ownSlotFrom, startOfSlot } from "../slots.ts";
import type { Wait } from "./wait.ts";
import { waitAmong } from "./wait.ts";

/* The generated TDM load is periodic, so its waits and what it takes of the medium follow from its timetable. */

const PACKETS = 2000;
/** Vacations are told apart to this share of a packet time. */
const GRAIN = 1 / 8;

/** Lindley's recursion for each station. Without a load, lone packets arrive all through a cycle. */
function timetableOf(medium: Medium): { arrivedAt: Nanos; slot: number }[] {
  const { nodes, tdm, frame } = medium;
  const period = frame * Math.ceil((nodes * packetTime(medium)) / slotTime(medium)) * nodes;
  const nextFree = Array<number>(nodes).fill(0);
  return Array.from({ length: PACKETS }, (_, index) => {
    const arrivedAt =
      tdm.load > 0 ? periodicArrival(medium, index) : Math.round((((index * Math.SQRT2) % 1) + index) * period);
    const station = index % nodes;
    const slot = ownSlotFrom(medium, Math.max(nextFree[station] as number, firstSlotFrom(medium, arrivedAt)), station);
    nextFree[station] = slot + 1;
    return { arrivedAt, slot };
  });
}

export const periodicWait = (medium: Medium): Wait | undefined =>
  medium.tdm.load > slotTime(medium) / medium.frame
    ? undefined
    : waitAmong(
        timetableOf(medium).map(({ arrivedAt, slot }) => (startOfSlot(medium, slot) - arrivedAt) / packetTime(medium)),
      );

const known = new Map<string, { share: number; length: number }[]>();

/** The stretches for which frame overhead and used slots take the medium: their lengths in packet times, and their shares of the time. */
export function interruptionsOf(medium: Medium, load: number): { share: number; length: number }[] {
  const { nodes, frame, frameOverhead } = medium;
  const [packet, share] = [packetTime(medium), slotTime(medium)];
  return remembered(known, [load, nodes, frame, frameOverhead, packet, share].join(), () => {
    const slots = load > 0 ? timetableOf({ ...medium, tdm: { ...medium.tdm, load } }).map(({ slot }) => slot) : [];
    const times = new Map<number, number>();
    let run = 0;
    for (const [index, slot] of slots.sort((a, b) => a - b).entries()) {
      run++;
      const continues =
        slots[index + 1] === slot + 1 &&
        startOfSlot(medium, slot + 1) - startOfSlot(medium, slot) <= packet + frameOverhead;
      if (continues && run * packet < share) continue;
      const length = Math.max(GRAIN, GRAIN * Math.round(Math.min(run, share / packet) / GRAIN));
      times.set(length, (times.get(length) ?? 0) + run);
      run = 0;
    }
    const used = [...times].map(([length, count]) => ({ length, share: (load * count) / slots.length }));
    return [...used, ...(frameOverhead > 0 ? [{ length: frameOverhead / packet, share: frameOverhead / frame }] : [])];
  });
}
