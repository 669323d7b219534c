import { minimise } from "../../../core/minimise.ts";
import { namesIn } from "../../../core/parameter.ts";
import { sumOf } from "../../../core/sum.ts";
import type { Nanos } from "../../../core/units.ts";
import { SECOND } from "../../../core/units.ts";
import type { Condition, Measurement, Sample } from "./measurement.ts";
import { iopsOf, samplesOf } from "./measurement.ts";

/** The device's time for each request, which is 1 ÷ IOPS. */
export type Speed = (condition: Condition) => Nanos;

/** A device that never answers a random read sooner than this is taken to have heads. */
const QUICKEST_HEAD: Nanos = 2e6;
/** Assumed of such a device until its measurements say otherwise. */
const HEADS = { positioning: 8e6, perBit: SECOND / 8e8, sequential: 0.02, reordering: 0.17, overlap: 1.5 };
/** Likewise of flash: how many requests overlap, and the power of the size with which a lone one's latency grows. */
const FLASH = { overlap: 16, growth: 0.25 };
const SMALL_BITS = 8 * 4096;
/** A drive reorders no more commands than this. */
const DEEPEST_REORDERING = 32;
/** How closely the law is meant to follow a measurement, as a share. */
const NOISE = 0.12;

/** The law's terms, with how far the logarithm of each may easily be from its first guess. `growth` and `reordering` are e to a power. */
const LEEWAY = {
  latency: 2.5,
  growth: 0.2,
  latencyPerBit: 1,
  command: 1.5,
  perBit: 0.7,
  knee: 0.7,
  reordering: 0.15,
  sequential: 1.5,
};
type Terms = Record<keyof typeof LEEWAY, number>;
const TERMS = namesIn(LEEWAY);

const smoothMax = (a: number, b: number, sharpness: number) =>
  Math.max(a, b) * (1 + (Math.min(a, b) / Math.max(a, b)) ** sharpness) ** (1 / sharpness);

/**
 * A few requests overlap, and so share one latency. Many keep the device busy: heads position and then transfer, while
 * flash is held to the slower of its commands and its data. A queue shortens the positioning.
 */
function timeBy(terms: Terms, hasHeads: boolean, { bits, depth, isSequential }: Condition): Nanos {
  const fixed = isSequential ? terms.sequential : 1;
  const alone = fixed * terms.latency * terms.growth ** Math.log(bits / SMALL_BITS) + bits * terms.latencyPerBit;
  const choices = Math.max(1, Math.min(DEEPEST_REORDERING, depth) - 1);
  const [command, transfer] = [fixed * terms.command, bits * terms.perBit];
  const busy = hasHeads ? command / terms.reordering ** Math.log(choices) + transfer : smoothMax(command, transfer, 4);
  return smoothMax(alone / depth, busy, terms.knee);
}

/** What the samples of one direction show at their best. A fit leaves these only as far as the data demand. */
function firstGuess(samples: readonly (Sample & { time: Nanos })[], hasHeads: boolean): Terms {
  const least = (amount: (sample: (typeof samples)[number]) => number) => Math.min(...samples.map(amount));
  const hasRandom = samples.some(({ isSequential }) => !isSequential);
  const ofRandom = (time: Nanos, { isSequential }: Sample) => (isSequential && hasRandom ? Infinity : time);
  const perBit = Math.min(
    least(({ time, bits }) => time / bits),
    hasHeads ? HEADS.perBit : Infinity,
  );
  const command = Math.min(
    least((one) => ofRandom(one.time, one)),
    hasHeads ? HEADS.positioning : Infinity,
  );
  const latency = least((one) => ofRandom(one.time * one.depth, one));
  return {
    latency: Math.min(latency, (hasHeads ? HEADS : FLASH).overlap * command),
    latencyPerBit: perBit,
    command,
    perBit,
    knee: 4,
    growth: Math.exp(hasHeads ? 0 : FLASH.growth),
    reordering: Math.exp(samples[0]?.write ? 0 : HEADS.reordering),
    sequential: hasHeads ? HEADS.sequential : 1,
  };
}

function seemsToHaveHeads(samples: readonly (Sample & { time: Nanos })[]): boolean {
  const random = samples.filter(({ isSequential }) => !isSequential);
  const reads = random.filter(({ write }) => !write);
  const telling = reads.length > 0 ? reads : random;
  return (
    telling.length > 0 && telling.every(({ time, depth }) => time * depth > QUICKEST_HEAD && time > QUICKEST_HEAD / 20)
  );
}

/** Fits a smooth law for each direction that was measured. `leastPerBit` is the best throughput that may be counted on. */
export function fitLaw(measurements: readonly Measurement[]): { speed: Speed; leastPerBit(write: boolean): number } {
  const samples = measurements.flatMap((one) =>
    samplesOf([one]).map((sample) => ({ ...sample, time: SECOND / iopsOf(one) })),
  );
  const hasHeads = seemsToHaveHeads(samples);
  const guesses = [false, true].map((write) => {
    const own = samples.filter((sample) => sample.write === write);
    return firstGuess(own.length > 0 ? own : samples, hasHeads);
  });

  /** A point has each term's distance from its guess, in leeways. */
  function speedAt(point: readonly number[]): Speed {
    const terms = guesses.map((guess, side) => {
      const termOf = (name: keyof Terms, at: number) =>
        guess[name] * Math.exp(LEEWAY[name] * (point[side * TERMS.length + at] as number));
      return Object.fromEntries(TERMS.map((name, at) => [name, termOf(name, at)])) as Terms;
    });
    return (condition) => timeBy(terms[Number(condition.write)] as Terms, hasHeads, condition);
  }

  const mixes = measurements.map((one) => samplesOf([one]));
  function cost(point: readonly number[]): number {
    const speed = speedAt(point);
    // A second of each measurement holds a second of work.
    const misfit = sumOf(
      mixes,
      (mix) => (Math.log(sumOf(mix, (sample) => sample.iops * speed(sample)) / SECOND) / NOISE) ** 2,
    );
    return misfit + sumOf(point, (distance) => distance ** 2);
  }

  return {
    speed: speedAt(minimise(cost, Array(2 * TERMS.length).fill(0))),
    leastPerBit: (write) => (guesses[Number(write)] as Terms).perBit,
  };
}
