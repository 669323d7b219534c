import type { Nanos } from "../../core/units.ts";
import type { Medium } from "./parameters.ts";
import { packetTime, slotTime } from "./parameters.ts";

/*
 * Slots last one full packet, and go to the stations in turn. They are counted on a clock that runs only during the TDM
 * share of each frame, so the cycle goes on from frame to frame, and a slot may lie in two.
 */

const slotClockAt = (medium: Medium, time: Nanos): Nanos =>
  Math.floor(time / medium.frame) * slotTime(medium) +
  Math.min(slotTime(medium), Math.max(0, (time % medium.frame) - medium.frameOverhead));

const timeAtSlotClock = (medium: Medium, clock: Nanos): Nanos =>
  Math.floor(clock / slotTime(medium)) * medium.frame + medium.frameOverhead + (clock % slotTime(medium));

/** The number of the first slot that begins at this time or later. */
export const firstSlotFrom = (medium: Medium, time: Nanos): number =>
  Math.ceil(slotClockAt(medium, time) / packetTime(medium));

/** The first of a station's slots from that one on. */
export const ownSlotFrom = ({ nodes }: Medium, slot: number, station: number): number =>
  slot + ((station + nodes - (slot % nodes)) % nodes);

export const startOfSlot = (medium: Medium, slot: number): Nanos => timeAtSlotClock(medium, slot * packetTime(medium));

/** When the TDM share of the frame in hand ends. */
export const endOfShare = (medium: Medium, time: Nanos): Nanos =>
  time - (time % medium.frame) + medium.frameOverhead + slotTime(medium);
