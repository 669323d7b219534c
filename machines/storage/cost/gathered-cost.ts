import type { RequestPattern } from "../../capacity/disk-budget.ts";
import type { StoragePart } from "../../capacity/service-queue.ts";
import { remembered } from "../../core/containers/remembered.ts";
import type { Random } from "../../core/random.ts";
import type { WriteShape } from "../cache/write-back.ts";
import { IDLE_TIME, roomForEach } from "../cache/write-back.ts";
import type { RequestKind } from "./sampler.ts";
import { meanTimeOf, Sampler } from "./sampler.ts";
import type { Setting } from "./setting.ts";
import type { SteadyWork } from "./steady-work.ts";
import { steadyWorkOf } from "./steady-work.ts";

/** Only the mean counts here, and it is over all drives. */
const MOST_ACCESSES = 2000;
const SIZES_PER_DOUBLING = 4;

/** What a cache stores at a time for one of many writers, if each of them has room for `roomBits`. */
function flushBitsWith(roomBits: number, { wholeStripeBits, enoughBits }: WriteShape): number {
  if (roomBits >= enoughBits) return enoughBits;
  const rounded = (bits: number) => 2 ** (Math.round(SIZES_PER_DOUBLING * Math.log2(bits)) / SIZES_PER_DOUBLING);
  // What is left over of a stripe stays behind, and takes room too.
  const stripes = Math.round(rounded(Math.max(1, roomBits / wholeStripeBits - 0.5)));
  return roomBits >= wholeStripeBits ? stripes * wholeStripeBits : Math.floor(rounded(roomBits));
}

/**
 * The time that a bit costs when a write-back cache gathers it. The more writers share the cache, the less it can
 * gather for each, and the more each costs. So this is the cost at the most writers that the drives keep up with.
 * Undefined if the cache would gain nothing.
 */
export function gatheredCost(setting: Setting, pattern: RequestPattern, kind: RequestKind, random: Random) {
  const { writeCache } = setting;
  if (!pattern.write || !writeCache || pattern.period >= IDLE_TIME) return undefined;
  const { wholeStripeBits, sizeBits } = writeCache;
  const { film, blocks, period } = pattern;
  const requestBits = (blocks * film.bits) / film.blocks;
  const known = new Map<number, { perBit: number; part: StoragePart; work: SteadyWork }>();

  const costOf = (length: number) =>
    remembered(known, length, () => {
      const any = () => ({
        offset: length % wholeStripeBits === 0 ? 0 : Math.floor(random() * wholeStripeBits),
        length,
        opens: (film.filesPerBlock * film.blocks * length) / film.bits,
      });
      const lapBits = Math.ceil(length / wholeStripeBits) * wholeStripeBits;
      const sampler = new Sampler(setting, { ...kind, lapBits, heaviest: any(), any }, random, MOST_ACCESSES);
      const times = sampler.pilot;
      const wanted = times.times[0] ?? [];
      const work = steadyWorkOf(
        setting,
        kind,
        Array.from(wanted, () => length),
        times,
      );
      return { perBit: meanTimeOf(times) / length, part: times.part, work };
    });

  const requestInStripes = Math.floor(requestBits / wholeStripeBits) * wholeStripeBits;
  function costWith(writers: number) {
    const room = roomForEach(sizeBits, writers);
    const gathered = flushBitsWith(room + Math.min(room, requestBits) / 2, writeCache as WriteShape);
    const least = room >= wholeStripeBits && requestInStripes > 0 ? requestInStripes : Math.ceil(requestBits);
    return costOf(gathered >= requestBits ? gathered : least);
  }

  if (requestBits === 0) return undefined;
  const mostAt = (writers: number) => Math.floor(period / (requestBits * costWith(writers).perBit));
  const ifAlone = mostAt(1);
  // So many writers would get the shortest runs, and fewer than those allow would get longer ones.
  const fewest = Math.min(ifAlone, mostAt(Math.max(1, ifAlone)));
  let [writers, tooMany] = [fewest, ifAlone + 1];
  while (tooMany > 1.02 * writers + 1) {
    const middle = Math.max(writers + 1, Math.floor(Math.sqrt(writers * tooMany)));
    if (mostAt(middle) >= middle) writers = middle;
    else tooMany = middle;
  }
  const { perBit, part, work } = costWith(Math.max(1, writers));
  // One more writer may cost far more. Between the two, the cache's size is the limit.
  const ofCache = writers < ifAlone ? period / requestBits / tooMany : 0;
  // The cache also evens out whatever comes.
  const disk = { fixed: requestBits * Math.max(work.disk.perBit, ofCache), perBit: 0 };
  return { part, perBit: Math.max(perBit, ofCache), work: { ...work, disk } };
}
