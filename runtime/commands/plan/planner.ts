import type { AdmissionMethod } from "../../../machines/capacity/admission/method.ts";
import type { Method } from "../../../machines/capacity/admission/methods.ts";
import { admissionMethods, METHODS } from "../../../machines/capacity/admission/methods.ts";
import { memoryOf } from "../../../machines/capacity/load.ts";
import type { MixShare } from "../../../machines/capacity/mix.ts";
import type { Limits } from "../../../machines/capacity/shortage.ts";
import { methodOf } from "../../../machines/capacity/shortage.ts";
import { type CostEstimator, costEstimator } from "../../../machines/capacity/stream-cost.ts";
import { Capacity, MOST_STREAMS } from "../../../machines/capacity/stream-count.ts";
import { startupDelay } from "../../../machines/client/startup.ts";
import { SECOND, toSeconds } from "../../../machines/core/units.ts";
import { codecRates } from "../../../machines/media/codecs.ts";
import { Film } from "../../../machines/media/film.ts";
import { mixOf } from "../../../machines/mix.ts";
import type { Network } from "../../../machines/network/network.ts";
import { limitsOf, networkIn } from "../../../machines/studio.ts";
import type { Studio } from "../../../machines/studio-spec.ts";
import { randomStream } from "../../kernel/random.ts";
import type { Scenario } from "../../scenario/scenario.ts";
import { scriptedStudioOf } from "../../simulation/studio.ts";
import { describeProblem } from "../../support/problem.ts";
import type { Steps } from "../../support/steps.ts";
import type { FilmPlan, OperatingPoint, PlanResult } from "./result.ts";
import { verify } from "./verify.ts";

export interface PlanExtras {
  /** Check the count by simulating rounds. */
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
  private readonly costOf: CostEstimator;
  private readonly mix: readonly MixShare[];

  constructor(scenario: Scenario) {
    this.scenario = scenario;
    this.studio = scriptedStudioOf(scenario);
    this.limits = limitsOf(this.studio);
    this.network = networkIn(this.studio);
    this.costOf = this.costsOn(this.limits.disk);
    const mix = mixOf(this.studio);
    this.mix =
      mix.length > 0 ? mix : codecFilms().map((film, _, all) => ({ film, mode: "play", share: 1 / all.length }));
    this.capacity = new Capacity(this.limits, this.costOf, this.mix);
  }

  *plan(options: PlanExtras = {}): Steps<PlanResult> {
    const { capacity, limits, mix, studio, admission, method } = this;
    const codecs = options.codecs || studio.films.length === 0 ? codecFilms() : undefined;
    const alone = [...studio.films.map(({ film }) => film), ...(codecs ?? [])];
    const progress = (done: number) => ({ done, total: METHODS.length + alone.length, noun: "counts" });
    const methods = {} as Record<Method, OperatingPoint>;
    for (const [index, name] of METHODS.entries()) {
      yield progress(index);
      methods[name] = this.pointAt(capacity.streams(admissionMethods[name]));
    }
    const filmPlans: FilmPlan[] = [];
    for (const film of alone) {
      yield progress(METHODS.length + filmPlans.length);
      filmPlans.push(this.planFor(film));
    }
    yield progress(METHODS.length + alone.length);
    const answer = methods[admission];
    const wanted = options.streams ?? (studio.settings.workload.clients || undefined);
    const plays = mix.filter(({ mode }) => mode === "play");
    const verified =
      options.verify && answer.streams < Infinity
        ? yield* verify(capacity.loadOf(answer.streams), limits, randomStream(this.scenario.seed, "verify"))
        : undefined;
    const warnings = [
      limits.server.admission === "none" &&
        "admission is switched off, so a run refuses nobody; this is the count of the statistical method",
      options.verify &&
        !verified &&
        (answer.streams < Infinity
          ? "there are too many streams for --verify"
          : "there is no count for --verify to check"),
    ];
    return {
      format: 1,
      promisedProbability: limits.server.errorProbability,
      roundSeconds: toSeconds(limits.server.diskRound),
      mix: mix.map(({ film, mode, share }) => ({ film: film.name, mode, share })),
      streams: byMethod((name) => methods[name].streams),
      admission,
      overloadProbability: answer.overloadProbability,
      bottleneck: capacity.shortageAt(answer.streams + 1, method) ?? "disk",
      memoryBits: answer.memoryBits,
      startupSeconds: Math.max(0, ...plays.map(({ film }) => this.startupSeconds(film))),
      methods,
      own: limits.server.own?.admission && this.pointAt(capacity.streams(methodOf(limits.server))),
      streamsDuringCopy: this.streamsDuringCopy(),
      degraded: this.degraded(wanted),
      needs: wanted === undefined ? undefined : this.needsOf(wanted),
      films: filmPlans.slice(0, studio.films.length),
      codecs: codecs && filmPlans.slice(studio.films.length),
      verified,
      warnings: [
        ...this.scenario.warnings.map(describeProblem),
        ...warnings.filter((warning) => typeof warning === "string"),
      ],
    };
  }

  private get admission(): Method {
    const { admission } = this.limits.server;
    return admission === "none" ? "statistical" : admission;
  }

  private get method(): AdmissionMethod {
    return admissionMethods[this.admission];
  }

  /** Client 0 speaks for all in what it asks of the network. */
  private costsOn(disk: Limits["disk"]): CostEstimator {
    const costs = costEstimator(this.limits.server, disk);
    return (film, use) => costs(film, use, this.studio.viewerOf(0));
  }

  private pointAt(streams: number): OperatingPoint {
    const { diskRound, errorProbability } = this.limits.server;
    const overloadProbability = this.capacity.overloadProbability(streams);
    return {
      streams,
      overloadProbability,
      secondsBetweenOverloads: overloadProbability > 0 ? toSeconds(diskRound) / overloadProbability : null,
      keepsPromise: overloadProbability <= errorProbability * (1 + 1e-12),
      memoryBits: streams < Infinity ? memoryOf(this.capacity.loadOf(streams)) : Infinity,
    };
  }

  private needsOf(streams: number): PlanResult["needs"] {
    const speed = this.capacity.speedNeeded(streams, this.method);
    return { ...this.pointAt(streams), diskBitRate: speed === null ? null : speed * this.limits.disk.bitRate };
  }

  private startupSeconds(film: Film): number {
    return toSeconds(startupDelay(film, this.limits.server, this.network, this.studio.viewerOf(0)));
  }

  private degraded(wanted: number | undefined): PlanResult["degraded"] {
    const { degraded: disk, rebuildSeconds } = this.limits;
    if (!disk) return null;
    const capacity = new Capacity({ ...this.limits, disk }, this.costsOn(disk), this.mix);
    const counts = byMethod((method) => capacity.streams(admissionMethods[method]));
    const streams = Math.min(wanted ?? MOST_STREAMS, counts[this.admission]);
    const rebuild = rebuildSeconds && {
      idleSeconds: rebuildSeconds(0),
      streams,
      seconds: rebuildSeconds(capacity.busyShare(streams)),
    };
    return { streams: counts, rebuild: rebuild ?? null };
  }

  private streamsDuringCopy(): number | null {
    const copies = this.studio.films.filter(({ onDisk }) => !onDisk).map(({ film }) => this.costOf(film, "copyToDisk"));
    const cost = ({ demand }: (typeof copies)[number]) => demand.count * demand.distribution.mean;
    const [costliest] = copies.sort((a, b) => cost(b) - cost(a));
    return costliest
      ? new Capacity(this.limits, this.costOf, this.mix, new Map([[costliest, 1]])).streams(this.method)
      : null;
  }

  private planFor(film: Film): FilmPlan {
    const alone = (mode: MixShare["mode"]) => new Capacity(this.limits, this.costOf, [{ film, mode, share: 1 }]);
    return {
      name: film.name,
      meanBitRate: film.meanBitRate,
      streams: byMethod((method) => alone("play").streams(admissionMethods[method])),
      recordings: alone("record").streams(this.method),
      fifoBits: this.costOf(film, "play").memoryBits,
      startupSeconds: this.startupSeconds(film),
    };
  }
}
