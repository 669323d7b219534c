export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const complex = (re: number, im = 0): Complex => ({ re, im });
export const polar = (radius: number, angle: number) => complex(radius * Math.cos(angle), radius * Math.sin(angle));
export const magnitude = ({ re, im }: Complex): number => Math.sqrt(re * re + im * im);

export const plus = (a: Complex, b: Complex) => complex(a.re + b.re, a.im + b.im);
export const minus = (a: Complex, b: Complex) => complex(a.re - b.re, a.im - b.im);
export const scale = (a: Complex, factor: number) => complex(a.re * factor, a.im * factor);
export const times = (a: Complex, b: Complex) => complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
export const over = (a: Complex, b: Complex) => scale(times(a, complex(b.re, -b.im)), 1 / (b.re ** 2 + b.im ** 2));

export const ONE = complex(1);

/** 1 − e^(−z), without the cancellation near 0, which is where moments are read. */
export const oneMinusDecay = ({ re, im }: Complex) =>
  complex(2 * Math.sin(im / 2) ** 2 - Math.expm1(-re) * Math.cos(im), Math.exp(-re) * Math.sin(im));
