import { namesIn } from "../../core/parameter.ts";
import type { Random } from "../../core/random.ts";
import { sumOf } from "../../core/sum.ts";
import type { Nanos } from "../../core/units.ts";
import { SECOND } from "../../core/units.ts";
import type { DriveRun } from "../volume/raid.ts";
import type { Hits } from "./hits.ts";
import type { RoundTimes } from "./round-times.ts";
import { meanOf, roundTimesOf } from "./round-times.ts";
import type { SampleRequest, Wanted } from "./sample-requests.ts";
import { accessesOf, mapRequests } from "./sample-requests.ts";
import type { Setting } from "./setting.ts";

/** These two bound the work for one kind of stream. */
const MOST_SAMPLES = 1500;
const MOST_ACCESSES = 3500;
/** The mean of this many samples is within about an eighth of their deviation. */
export const LEAST_SAMPLES = 64;
/** A sampled round is this full. Fuller ones cost less for each request, so this errs on the safe side. */
const FULLNESS = 0.95;
/** A pilot needs only a rough mean: both directions of the sweep, and enough requests to even out the rotational latency. */
const PILOT = { rounds: 2, leastRequests: 24 };
/** Seek time changes little with half as many more requests, so the search ends there, as a rule at its first or second pass. */
const SETTLED_GROWTH = 1.5;
const MOST_PASSES = 5;

/** Requests of one kind, in files that are `lapBits` long or repeat after that. */
export interface RequestKind {
  readonly write: boolean;
  readonly lapBits: number;
  readonly hits: Hits;
  readonly places: readonly number[];
  readonly heaviest: Wanted;
  any(): Wanted;
}

export const meanTimeOf = ({ times }: RoundTimes): Nanos => sumOf(times, meanOf) / times.length;

/** Times samples of a kind of request, among as many others like them as would share a round. */
export class Sampler {
  readonly mostSamples: number;
  readonly perRound: number;
  /** The times from the last pilot pass. */
  readonly pilot: RoundTimes;
  /** The heaviest request, as a miss in every cache that does not always hit. */
  private readonly heaviest: SampleRequest;
  private readonly setting: Setting;
  private readonly kind: RequestKind;
  private readonly random: Random;

  /** How many requests share a round depends on their cost, and their cost on how many they are. Pilots settle both. */
  constructor(setting: Setting, kind: RequestKind, random: Random, mostAccesses = MOST_ACCESSES) {
    this.setting = setting;
    this.kind = kind;
    this.random = random;
    const hits = { ...kind.hits };
    for (const layer of namesIn(hits)) hits[layer] = Math.floor(hits[layer]);
    this.heaviest = mapRequests(setting, { ...kind, hits, wanted: [kind.heaviest] }, random)[0] as SampleRequest;
    const affordable = Math.floor(mostAccesses / (accessesOf(this.heaviest).length + this.heaviest.calls.length + 1));
    this.mostSamples = Math.max(LEAST_SAMPLES, Math.min(MOST_SAMPLES, affordable));
    this.perRound = Math.min(
      this.mostSamples >> 1,
      Math.ceil(setting.diskRound / this.worstAmong(PILOT.leastRequests)),
    );
    for (let pass = 1; ; pass++) {
      const length = Math.min(this.mostSamples, Math.max(PILOT.leastRequests, PILOT.rounds * this.perRound));
      this.pilot = this.timesOf(Array.from({ length }, kind.any));
      // The samples must fill two rounds, one for each direction of the sweep.
      const fitting = Math.min((FULLNESS * setting.diskRound) / meanTimeOf(this.pilot), this.mostSamples / 2);
      const isSettled = fitting < SETTLED_GROWTH * this.perRound;
      this.perRound = Math.max(1, Math.floor(fitting));
      if (isSettled || pass === MOST_PASSES) break;
    }
  }

  timesOf(wanted: readonly Wanted[]): RoundTimes {
    const { setting, kind, perRound, random } = this;
    const requests = mapRequests(setting, { ...kind, wanted }, random);
    return roundTimesOf(setting, requests, { perRound, places: kind.places, random });
  }

  /** The heaviest request on its slowest tracks, with an even share of the sweep and a full turn at every access. */
  get worst(): Nanos {
    return this.worstAmong(this.perRound);
  }

  private worstAmong(perRound: number): Nanos {
    const {
      drive: { figures },
      raid,
      lost,
    } = this.setting;
    const place = Math.max(...this.kind.places);
    const timeOf = ({ length, write }: DriveRun) =>
      figures.overhead(write) +
      figures.seekTime(0, 1 / perRound) +
      figures.revolution +
      (length * SECOND) / figures.bitRateAt(place, write);
    const accesses = accessesOf(this.heaviest);
    return Math.max(
      ...raid.busiest(lost).map((drive) =>
        sumOf(
          accesses.filter((run) => run.drive === drive),
          timeOf,
        ),
      ),
    );
  }
}
