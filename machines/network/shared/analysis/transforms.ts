import { sumOf } from "../../../core/sum.ts";
import { type Complex, complex, magnitude, minus, ONE, oneMinusDecay, over, plus, scale, times } from "./complex.ts";
import type { Transform } from "./inversion.ts";

/** Poisson arrivals of packets that each take `service`, and together take the share `load` of the time. */
export interface PoissonClass {
  readonly load: number;
  readonly service: number;
  /** The time is exponential with that mean, and not fixed. */
  readonly isExponential?: boolean;
}

/** An absence of the server, in which the share `chance` of the time that it is not serving falls. */
export interface Vacation {
  readonly chance: number;
  readonly length: number;
}

const ZERO = complex(0);
const MOST_ITERATIONS = 20_000;
const ORDER_POINTS = 8;

/** λ(1 − B*(s)), summed over the classes. */
const arrivingWork = (classes: readonly PoissonClass[], s: Complex) =>
  classes.reduce((sum, { load, service, isExponential }) => {
    const z = scale(s, service);
    return plus(sum, scale(isExponential ? over(z, plus(ONE, z)) : oneMinusDecay(z), load / service));
  }, ZERO);

/** σ = s + λ − λΘ(s), with Θ the busy period of the higher classes: a delay X that they prolong has transform X*(σ). */
function prolonged(higher: readonly PoissonClass[], s: Complex): Complex {
  let sigma = s;
  for (let step = 0; step < MOST_ITERATIONS; step++) {
    const next = plus(s, arrivingWork(higher, sigma));
    if (magnitude(minus(next, sigma)) <= 1e-15 * magnitude(next)) return next;
    sigma = next;
  }
  return sigma;
}

/** Uniform between `from` and `to`. */
export function uniform(from: number, to: number): Transform {
  return (s) => {
    const shift = minus(ONE, oneMinusDecay(scale(s, from)));
    const width = scale(s, to - from);
    return to > from ? times(shift, over(oneMinusDecay(width), width)) : shift;
  };
}

/** What is left of an Erlang vacation of so many stages, which need not be whole, when an arrival finds it. */
export const erlangResidual =
  (mean: number, stages: number): Transform =>
  (s) => {
    const { re, im } = scale(s, mean / stages);
    const exponent = complex(Math.log1p(2 * re + re * re + im * im) / 2, Math.atan2(im, 1 + re));
    return over(oneMinusDecay(scale(exponent, stages)), scale(s, mean));
  };

/** What is left of the vacation, if any, that an arrival finds. */
export const residual =
  (vacations: readonly Vacation[]): Transform =>
  (s) =>
    vacations.reduce((sum, { chance, length }) => plus(sum, scale(minus(uniform(0, length)(s), ONE), chance)), ONE);

/**
 * The wait until a packet first gets the server, under preemptive resume. It finds the work of its own and the higher
 * classes (Pollaczek and Khinchine) plus independent `delays` (the decomposition for vacations), and higher packets
 * that arrive meanwhile prolong all of that. Lower classes do not count.
 */
export function priorityWait(
  own: readonly PoissonClass[],
  higher: readonly PoissonClass[] = [],
  delays: readonly Transform[] = [],
): Transform {
  const idle = 1 - sumOf([...own, ...higher], ({ load }) => load);
  return (s) => {
    const sigma = prolonged(higher, s);
    const work = over(scale(sigma, idle), minus(s, arrivingWork(own, sigma)));
    return delays.reduce((product, delay) => times(product, delay(sigma)), work);
  };
}

/**
 * The wait when `stations` are served in turn, from that in order of arrival. The mean is the same. In light traffic
 * the order does not matter; in heavy traffic gated polling multiplies the wait by a factor that is uniform between
 * 1/N and 1, scaled to a mean of 1. Between those two limits we go linearly with the load.
 */
export function inCyclicOrder(inArrivalOrder: Transform, stations: number, load: number): Transform {
  if (stations === 1) return inArrivalOrder;
  const spread = (stations - 1) / (stations + 1);
  const factors = Array.from({ length: ORDER_POINTS }, (_, at) => 1 + spread * ((2 * at + 1) / ORDER_POINTS - 1));
  return (s) =>
    factors.reduce(
      (sum, factor) => plus(sum, scale(inArrivalOrder(scale(s, factor)), load / ORDER_POINTS)),
      scale(inArrivalOrder(s), 1 - load),
    );
}
