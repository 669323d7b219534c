import { type Limits, memoryOf } from "../../../machines/capacity/load.ts";
import { retrievalOf } from "../../../machines/capacity/retrieval/retrieval.ts";
import { type PriceList, priceList } from "../../../machines/capacity/stream-cost.ts";
import { Capacity, METHODS, type Method } from "../../../machines/capacity/stream-count.ts";
import { SECOND, toSeconds } from "../../../machines/core/units.ts";
import { codecRates } from "../../../machines/media/codecs.ts";
import { Film } from "../../../machines/media/film.ts";
import type { Network } from "../../../machines/network/network.ts";
import { limitsOf, networkIn, type Studio } from "../../../machines/studio.ts";
import { randomStream } from "../../kernel/random.ts";
import type { Scenario } from "../../scenario/scenario.ts";
import { scriptedStudioOf } from "../../simulation/studio.ts";
import { mixOf, type Portion } from "./mix.ts";
import type { FilmPlan, OperatingPoint, PlanResult } from "./result.ts";
import { verify } from "./verify.ts";

export interface PlanOptions {
  /** Check the statistical count by simulating rounds. */
  readonly verify?: boolean;
  /** Also tell what this many streams need. */
  readonly streams?: number;
  /** Add a table of the codec presets. A scenario with no films gets it anyway. */
  readonly codecs?: boolean;
}

const byMethod = <Value>(value: (method: Method) => Value) =>
  Object.fromEntries(METHODS.map((method) => [method, value(method)])) as Record<Method, Value>;

const codecFilms = () => Object.entries(codecRates).map(([name, rate]) => new Film(name, SECOND, [rate]));

export class Planner {
  readonly capacity: Capacity;
  private readonly scenario: Scenario;
  private readonly studio: Studio;
  private readonly limits: Limits;
  private readonly network: Network;
  private readonly priceOf: PriceList;
  private readonly mix: readonly Portion[];

  constructor(scenario: Scenario) {
    this.scenario = scenario;
    this.studio = scriptedStudioOf(scenario);
    this.limits = limitsOf(this.studio);
    this.network = networkIn(this.studio);
    this.priceOf = this.pricesOn(this.limits.disk);
    const mix = mixOf(this.studio);
    this.mix =
      mix.length > 0 ? mix : codecFilms().map((film, _, all) => ({ film, mode: "play", share: 1 / all.length }));
    this.capacity = new Capacity(this.limits, this.priceOf, this.mix);
  }

  plan(options: PlanOptions = {}): PlanResult {
    const { capacity, limits, mix, studio } = this;
    const streams = byMethod((method) => capacity.streams(method));
    const methods = byMethod((method) => this.pointAt(streams[method]));
    const wanted = options.streams ?? (studio.settings.workload.clients || undefined);
    const plays = mix.filter(({ mode }) => mode === "play");
    return {
      format: 1,
      promisedProbability: limits.server.errorProbability,
      roundSeconds: toSeconds(limits.server.diskRound),
      mix: mix.map(({ film, mode, share }) => ({ film: film.name, mode, share })),
      streams,
      overloadProbability: methods.statistical.overloadProbability,
      bottleneck: capacity.shortageAt(streams.statistical + 1, "statistical") ?? "disk",
      memoryBits: methods.statistical.memoryBits,
      startupSeconds: Math.max(0, ...plays.map(({ film }) => this.startupSeconds(film))),
      methods,
      own: limits.server.own?.admission && this.pointAt(capacity.streams("own")),
      streamsDuringCopy: this.streamsDuringCopy(),
      degraded: this.degraded(),
      needs: wanted === undefined ? undefined : this.needsOf(wanted),
      films: studio.films.map(({ film }) => this.planFor(film)),
      codecs: options.codecs || studio.films.length === 0 ? codecFilms().map((film) => this.planFor(film)) : undefined,
      verified: options.verify
        ? verify(capacity.loadOf(streams.statistical), limits, randomStream(this.scenario.seed, "verify"))
        : undefined,
    };
  }

  /** Client 0 speaks for all in what it asks of the network. */
  private pricesOn(disk: Limits["disk"]): PriceList {
    const prices = priceList(this.limits.server, disk);
    return (film, use) => prices(film, use, this.studio.viewerOf(0));
  }

  private pointAt(streams: number): OperatingPoint {
    const { diskRound, errorProbability } = this.limits.server;
    const overloadProbability = this.capacity.overloadProbability(streams);
    return {
      streams,
      overloadProbability,
      secondsBetweenOverloads: overloadProbability > 0 ? toSeconds(diskRound) / overloadProbability : null,
      keepsPromise: overloadProbability <= errorProbability,
      memoryBits: memoryOf(this.capacity.loadOf(streams)),
    };
  }

  private needsOf(streams: number): PlanResult["needs"] {
    const speed = this.capacity.speedNeeded(streams);
    return { ...this.pointAt(streams), diskBitRate: speed === null ? null : speed * this.limits.disk.bitRate };
  }

  private startupSeconds(film: Film): number {
    const { transit, variation } = this.network;
    const { bufferingTime = variation } = this.studio.viewerOf(0);
    return toSeconds(
      this.studio.settings.network.delay + retrievalOf(film, this.limits.server).lead + transit + bufferingTime,
    );
  }

  private degraded(): PlanResult["degraded"] {
    const { degraded: disk } = this.limits;
    if (!disk) return null;
    const capacity = new Capacity({ ...this.limits, disk }, this.pricesOn(disk), this.mix);
    return { streams: byMethod((method) => capacity.streams(method)) };
  }

  private streamsDuringCopy(): number | null {
    const copies = this.studio.films
      .filter(({ onDisk }) => !onDisk)
      .map(({ film }) => this.priceOf(film, "copyToDisk"));
    const cost = ({ demand }: (typeof copies)[number]) => demand.count * demand.distribution.mean;
    const [dearest] = copies.sort((a, b) => cost(b) - cost(a));
    return dearest
      ? new Capacity(this.limits, this.priceOf, this.mix, new Map([[dearest, 1]])).streams("statistical")
      : null;
  }

  private planFor(film: Film): FilmPlan {
    const alone = (mode: Portion["mode"]) => new Capacity(this.limits, this.priceOf, [{ film, mode, share: 1 }]);
    return {
      name: film.name,
      meanBitRate: film.bits / toSeconds(film.blocks * film.blockDuration),
      streams: byMethod((method) => alone("play").streams(method)),
      recordings: alone("record").streams("statistical"),
      fifoBits: this.priceOf(film, "play").memoryBits,
      startupSeconds: this.startupSeconds(film),
    };
  }
}
