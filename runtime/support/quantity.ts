import { type Nanos, SECOND } from "../../machines/core/units.ts";
import { readNumber } from "./number.ts";
import { type Place, refuse } from "./problem.ts";
import { quote } from "./wording.ts";

export const LONGEST_RUN: Nanos = 100 * 86_400 * SECOND;

const TIME_UNITS: readonly [RegExp, Nanos][] = [
  [/^(ns|nanoseconds?)$/i, 1],
  [/^([uµμ]s|microseconds?)$/i, 1e3],
  [/^(ms|msecs?|milliseconds?)$/i, 1e6],
  [/^(s|secs?|seconds?)$/i, SECOND],
  [/^(m|mins?|minutes?)$/i, 60 * SECOND],
  [/^(h|hrs?|hours?)$/i, 3600 * SECOND],
  [/^(d|days?)$/i, 86_400 * SECOND],
];

/** A number, which `readNumber` then judges, and the unit after it. */
const AMOUNT = /([+\-−]?[\d.,]+(?:e[+-]?\d+)?)\s*([a-zµμ]*(?:\s*\/\s*[a-z]+)?)\s*/giy;
const DATA_UNIT = /^(?:([kmgtp])(i?))?(bits?|bytes?|b)(ps|\/s|\/sec)?$/i;

interface Amount {
  readonly count: number;
  readonly unit: string;
}

/** `90`, `1.5min` and `1m 30s` are the same. */
export function readTime(text: string, place: Place, what: string): Nanos {
  const wrong = () => refuse(place, `${what} is ${quote(text)}, which is not a time`, "write 2.5, 40ms or 1h 30min");
  const parts = readAmounts(text, place, what) ?? wrong();
  let total = 0;
  for (const { count, unit } of parts) {
    if (parts.length > 1 && (unit === "" || count < 0)) wrong();
    const scale = unit === "" ? SECOND : TIME_UNITS.find(([spelling]) => spelling.test(unit))?.[1];
    total += count * (scale ?? wrong());
  }
  return finite(Math.round(total), text, place, what);
}

/** In bits a second, which is also what a bare number means. */
export function readRate(text: string, place: Place, what: string): number {
  const wrong = () => refuse(place, `${what} is ${quote(text)}, which is not a rate`, "write 9Mbps, 9Mbit/s or 2MB/s");
  const { count, unit } = readAmount(text, place, what) ?? wrong();
  const scale = unit === "" ? 1 : (bitsIn(unit, "rate", place, what) ?? wrong());
  return finite(scaled(count, scale), text, place, what);
}

/** In whole bits. */
export function readSize(text: string, place: Place, what: string): number {
  const wrong = () => refuse(place, `${what} is ${quote(text)}, which is not a size`, "write 64MB, 64MiB or 512Mbit");
  const { count, unit } = readAmount(text, place, what) ?? wrong();
  if (unit === "") refuse(place, `${what} is ${count} with no unit`, `write ${count}B for bytes or ${count}bit`);
  return finite(Math.round(count * (bitsIn(unit, "size", place, what) ?? wrong())), text, place, what);
}

function readAmounts(text: string, place: Place, what: string): Amount[] | undefined {
  const trimmed = text.trim();
  const matches = [...trimmed.matchAll(AMOUNT)];
  if (trimmed === "" || matches.map(([whole]) => whole).join("") !== trimmed) return undefined;
  return matches.map(([, count = "", unit = ""]) => ({
    count: readNumber(count, place, what),
    unit: unit.replace(/\s/g, ""),
  }));
}

function readAmount(text: string, place: Place, what: string): Amount | undefined {
  const amounts = readAmounts(text, place, what);
  return amounts?.length === 1 ? amounts[0] : undefined;
}

function bitsIn(unit: string, kind: "rate" | "size", place: Place, what: string): number | undefined {
  const [, prefix = "", binary = "", base, perSecond = ""] = DATA_UNIT.exec(unit) ?? [];
  if (base === undefined || (kind === "rate") !== (perSecond !== "")) return undefined;
  if (base.length === 1 && hasLostItsCase(prefix, base, perSecond)) {
    const spelt = (name: string) => `${prefix.toUpperCase()}${binary}${name}${perSecond && "/s"}`;
    refuse(place, `${what} is in ${unit}, which may mean bits or bytes`, `write ${spelt("bit")} or ${spelt("B")}`);
  }
  const power = prefix === "" ? 0 : "kmgtp".indexOf(prefix.toLowerCase()) + 1;
  return (binary ? 1024 : 1000) ** power * (/^(B|[Bb][Yy].*)$/.test(base) ? 8 : 1);
}

/** Only case tells b from B, and `mb` or `MBPS` was typed with no regard to it. `mbps` and `kb/s` are always bits. */
function hasLostItsCase(prefix: string, base: string, perSecond: string): boolean {
  if (perSecond !== perSecond.toLowerCase()) return true;
  if (base === "B" || perSecond === "ps" || (prefix === "k" && perSecond !== "")) return false;
  return prefix !== prefix.toUpperCase();
}

/** 8.2 × 10⁶ is 8199999.999999999 in binary. */
const scaled = (count: number, scale: number): number => Number((count * scale).toPrecision(15));

function finite(value: number, text: string, place: Place, what: string): number {
  if (!Number.isFinite(value)) refuse(place, `${what} is ${quote(text)}, which is too large`, "check the exponent");
  return value + 0;
}
