/** Numbers for people: three significant digits, and the unit that keeps them short. */

export const showCount = (count: number): string => count.toLocaleString("en-US");

export const showNumber = (value: number): string =>
  Math.abs(value) >= 1000 ? showCount(Math.round(value)) : String(Number(value.toPrecision(3)));

function inUnits(value: number, units: readonly (readonly [size: number, name: string])[]): string {
  const [size, name] = units.findLast(([size]) => value >= size * 0.9995) ?? (units[0] as [number, string]);
  return `${showNumber(value / size)} ${name}`;
}

const decimal = (unit: string) =>
  ["", "k", "M", "G", "T", "P"].map((prefix, power) => [1000 ** power, prefix + unit] as const);

export const showBytes = (bits: number): string => inUnits(bits / 8, decimal("B"));

export const showRate = (bitsPerSecond: number): string => inUnits(bitsPerSecond, decimal("bit/s"));

const TIMES = [
  [1e-6, "µs"],
  [1e-3, "ms"],
  [1, "s"],
] as const;

export function showSeconds(seconds: number): string {
  if (seconds === 0) return "0 s";
  if (seconds < 600) return inUnits(seconds, TIMES);
  if (seconds < 3600) return `${showNumber(seconds / 60)} min`;
  if (seconds < 172_800) return `${showNumber(seconds / 3600)} h`;
  return seconds < 63_072_000 ? `${showNumber(seconds / 86_400)} days` : `${showNumber(seconds / 31_557_600)} years`;
}

export const showPercent = (share: number): string => `${showNumber(share * 100)} %`;

export const plural = (count: number, noun: string, many = `${noun}s`): string =>
  `${showCount(count)} ${count === 1 ? noun : many}`;

export const showProbability = (chance: number): string =>
  chance > 0 && chance < 0.001 ? Number(chance.toPrecision(2)).toExponential() : String(Number(chance.toPrecision(2)));
