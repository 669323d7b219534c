import jStat from "jstat";
import { deal, type Portion } from "../../runtime/commands/plan/mix.ts";
import { sumOf } from "../../runtime/support/statistics.ts";
import { largestThatFits } from "../core/search.ts";
import { admissionPolicies } from "./admission/policies.ts";
import { overloadProbability } from "./convolution/convolution.ts";
import { totalOf, withinBudget } from "./demand.ts";
import { demandOf, type Limits, type Load, type Resource, shortage, withStreams } from "./load.ts";
import type { PriceList } from "./stream-cost.ts";

export const METHODS = ["deterministic", "statistical", "gaussian", "mean"] as const;
export type Method = (typeof METHODS)[number];

/** How many streams of a mix fit, by the admission controller's own rules. */
export class Capacity {
  private readonly limits: Limits;
  private readonly priceOf: PriceList;
  private readonly mix: readonly Portion[];
  private readonly besides: Load;

  /** `besides` is a load that is there before the first stream, such as a tape copy. */
  constructor(limits: Limits, priceOf: PriceList, mix: readonly Portion[], besides: Load = new Map()) {
    this.limits = limits;
    this.priceOf = priceOf;
    this.mix = mix;
    this.besides = besides;
  }

  loadOf(streams: number): Load {
    const counts = deal(this.mix, streams);
    return this.mix.reduce(
      (load, { film, mode }, index) => withStreams(load, this.priceOf(film, mode), counts[index] as number),
      this.besides,
    );
  }

  /** What that many streams would run short of. */
  shortageAt(streams: number, method: Method | "own"): Resource | undefined {
    const load = this.loadOf(streams);
    if (method === "own") return shortage(load, this.limits);
    if (method !== "mean") return shortage(load, this.limits, admissionPolicies[method]);
    return shortage(
      load,
      this.limits,
      () => this.meanFits(load),
      (traffic) => withinBudget(totalOf(traffic, "mean"), traffic),
    );
  }

  streams(method: Method | "own"): number {
    // A convolution is dear, and the Gaussian count is never far off.
    const guess = method === "statistical" ? this.streams("gaussian") : 1;
    return largestThatFits((streams) => this.shortageAt(streams, method) === undefined, guess);
  }

  overloadProbability(streams: number): number {
    const { disk } = this.limits;
    return streams === 0 ? 0 : Math.min(1, disk.drives * overloadProbability(demandOf(this.loadOf(streams), disk)));
  }

  /** The same, if the demand were normal. */
  gaussianProbability(streams: number): number {
    const { disk } = this.limits;
    const demand = demandOf(this.loadOf(streams), disk);
    const [room, deviation] = [demand.budgetBits - totalOf(demand, "mean"), Math.sqrt(totalOf(demand, "variance"))];
    return deviation === 0 ? Number(room < 0) : Math.min(1, disk.drives * jStat.normal.cdf(-room, 0, deviation));
  }

  /** How many times the present transfer rate that many streams need, to a thousandth. Null if no rate would do. */
  speedNeeded(streams: number): number | null {
    const { server, disk } = this.limits;
    const demand = demandOf(this.loadOf(streams), disk);
    if (demand.budgetBits <= 0) return null;
    const leastSpeed = (method: "statistical" | "gaussian", guess: number) => {
      const fails = (step: number) =>
        !admissionPolicies[method](
          { ...demand, budgetBits: demand.budgetBits * speedAt(step) },
          server.errorProbability / disk.drives,
        );
      return largestThatFits(fails, guess, 2 * STEPS_TO_UNITY) + 1;
    };
    return speedAt(leastSpeed("statistical", leastSpeed("gaussian", STEPS_TO_UNITY)));
  }

  /** The vendor's sum: every stream at its mean rate, with no allowance for chance or for how rounds fall. */
  private meanFits(load: Load): boolean {
    const { server, disk } = this.limits;
    const perRound = [...load].map(([{ cadence, demand, requests }, streams]) => {
      const share = server.diskRound / cadence.period / requests;
      return { requests: streams * share * requests, bits: streams * share * demand.count * demand.distribution.mean };
    });
    const budget = disk.bitsPerRound(sumOf(perRound, ({ requests }) => requests));
    return sumOf(perRound, ({ bits }) => bits) <= budget * (1 + 1e-9);
  }
}

const STEPS_TO_UNITY = 20_000;
const speedAt = (step: number) => 1.001 ** (step - STEPS_TO_UNITY);
