import type { RequestPattern, StoragePart } from "../../capacity/disk-budget.ts";
import { remembered } from "../../core/containers/remembered.ts";
import type { Random } from "../../core/random.ts";
import { largestThatFits } from "../../core/search.ts";
import type { WriteShape } from "../cache/write-back.ts";
import { GATHERING_SHARE, IDLE_TIME } from "../cache/write-back.ts";
import type { RequestKind } from "./sampler.ts";
import { LEAST_SAMPLES, meanTimeOf, Sampler } from "./sampler.ts";
import type { Setting } from "./setting.ts";

/** A cache is never quite as evenly used as the reckoning below has it. */
const USABLE_SHARE = 0.85;
const SIZES_PER_DOUBLING = 2;

/** What a cache stores at a time for one of many writers, if each of them has room for `roomBits`. */
function flushBitsWith(roomBits: number, { wholeStripeBits, enoughBits }: WriteShape): number {
  if (roomBits >= enoughBits) return enoughBits;
  const rounded = (bits: number) => 2 ** (Math.floor(SIZES_PER_DOUBLING * Math.log2(bits)) / SIZES_PER_DOUBLING);
  // What is left over of a stripe stays behind, and takes room too.
  const stripes = Math.floor(rounded(Math.max(1, roomBits / wholeStripeBits - 1)));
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
  const { wholeStripeBits } = writeCache;
  const { film, blocks, period } = pattern;
  const requestBits = (blocks * film.bits) / film.blocks;
  const known = new Map<number, { perBit: number; part: StoragePart }>();

  const costOf = (length: number) =>
    remembered(known, length, () => {
      const any = () => ({
        offset: length % wholeStripeBits === 0 ? 0 : Math.floor(random() * wholeStripeBits),
        length,
        opens: (film.filesPerBlock * film.blocks * length) / film.bits,
      });
      const lapBits = Math.ceil(length / wholeStripeBits) * wholeStripeBits;
      const sampler = new Sampler(setting, { ...kind, lapBits, heaviest: any(), any }, random);
      const times = sampler.timesOf(
        Array.from({ length: Math.min(sampler.mostSamples, LEAST_SAMPLES + 4 * sampler.perRound) }, any),
      );
      return { perBit: meanTimeOf(times) / length, part: times.part };
    });

  // Runs are flushed when full, so on average they hold half of what they are flushed at.
  const roomFor = (writers: number) => (2 * GATHERING_SHARE * USABLE_SHARE * writeCache.sizeBits) / writers;
  const requestInStripes = Math.floor(requestBits / wholeStripeBits) * wholeStripeBits;
  function costWith(writers: number) {
    const gathered = flushBitsWith(roomFor(writers), writeCache as WriteShape);
    const least =
      roomFor(writers) >= wholeStripeBits && requestInStripes > 0 ? requestInStripes : Math.ceil(requestBits);
    return costOf(gathered >= requestBits ? gathered : least);
  }

  if (requestBits === 0) return undefined;
  const ifAlone = Math.floor(period / (requestBits * costWith(1).perBit));
  const writers = largestThatFits((count) => count * requestBits * costWith(count).perBit <= period, ifAlone, ifAlone);
  const { perBit, part } = costWith(Math.max(1, writers));
  // One more writer may cost far more. Between the two, the cache's size is the limit.
  return { part, perBit: Math.max(perBit, period / requestBits / (writers + 1)) };
}
