import { type Complex, complex, minus, ONE, over, polar, times } from "./complex.ts";

/** The Laplace-Stieltjes transform E[e^(−sW)] of a wait W. */
export type Transform = (s: Complex) => Complex;

/** P(W > x) ≈ amplitude · e^(−decay · x). */
export interface Tail {
  readonly amplitude: number;
  readonly decay: number;
}

const ALIASING_DIGITS = 11;
const POINTS_PER_ORDER = 4;

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/**
 * Moments 0 to `highest`, from Cauchy's integral on a circle that each moment sizes for the next (Choudhury and
 * Lucantoni's method). `span` must not be much below the wait's own scale, or the first circles enclose a pole.
 */
export function momentsOf(transform: Transform, highest: number, span: number): number[] {
  const moments = [1];
  for (let n = 1; n <= highest; n++) {
    const points = POINTS_PER_ORDER * n;
    const reach = n < 3 ? 1 / span : ((n - 1) * (moments[n - 2] as number)) / (moments[n - 1] as number);
    const radius = reach * 10 ** (-ALIASING_DIGITS / points);
    let sum = 0;
    for (let point = 0; point < points; point++) {
      const angle = (2 * Math.PI * point) / points;
      sum += times(transform(polar(-radius, angle)), polar(1, -n * angle)).re;
    }
    moments.push((factorial(n) * sum) / (points * radius ** n));
  }
  return moments;
}

/** The exponential that has the same two highest moments. */
export function tailOf(moments: readonly number[]): Tail {
  const n = moments.length - 1;
  const [lower, highest] = moments.slice(-2) as [number, number];
  const decay = (n * lower) / highest;
  return { amplitude: (decay ** n * highest) / factorial(n), decay };
}

/** Leaves an aliasing error of e^(−20) times the tail at 3x. */
const DAMPING = 20;
/** Many, because fixed packet times put kinks in the distribution. */
const TERMS = 400;
const AVERAGED = 16;

/** P(W > x) for x > 0, by Abate and Whitt's Fourier series with Euler summation. */
export function exceedance(transform: Transform, x: number): number {
  let [partial, average, weight] = [0, 0, 2 ** -AVERAGED];
  for (let k = 0; k <= TERMS + AVERAGED; k++) {
    const s = complex(DAMPING / (2 * x), (k * Math.PI) / x);
    partial += (k === 0 ? 0.5 : (-1) ** k) * over(minus(ONE, transform(s)), s).re;
    if (k < TERMS) continue;
    average += weight * partial;
    weight *= (TERMS + AVERAGED - k) / (k - TERMS + 1);
  }
  return Math.min(1, Math.max(0, (Math.exp(DAMPING / 2) / x) * average));
}
