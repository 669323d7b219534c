import { sumOf } from "../../../machines/core/sum.ts";
import type { RequestShape } from "../../../machines/storage/drive/measured/measurement.ts";
import type { Place } from "../../support/problem.ts";
import { refuse } from "../../support/problem.ts";
import { quote } from "../../support/wording.ts";
import { isJson } from "./documents.ts";

/** A job's options, with the global ones, as fio lists them. */
export type FioOptions = ReadonlyMap<string, string>;

/** What one thread of a job was told to do. */
export interface FioThread {
  readonly depth: number;
  /** The shares add up to 1. */
  readonly requests: readonly (RequestShape & { readonly share: number })[];
}

const ALIASES: Readonly<Record<string, string>> = { readwrite: "rw", blocksize: "bs", blocksize_range: "bsrange" };
/** These wait for each request, whatever `iodepth` says. */
const SYNCHRONOUS = /^(p?v?sync2?|mmap|splice)$/;
const PACING = ["rate", "rate_iops", "thinktime", "latency_target", "read_iolog"];
const MOST_IN_FLIGHT = 65_536;

export function optionsOf(...levels: unknown[]): FioOptions {
  const entries = levels.filter(isJson).flatMap((level) => Object.entries(level));
  return new Map(
    entries.map(([name, value]) => [
      ALIASES[name.toLowerCase()] ?? name.toLowerCase(),
      String(value).trim().toLowerCase(),
    ]),
  );
}

export const isOn = (options: FioOptions, name: string): boolean => options.has(name) && options.get(name) !== "0";

/** For the sake of old job files, fio takes `k` and `KB` for 1,024 and `KiB` for 1,000, unless `kb_base` is 1000. */
export function bitsIn(text: string | undefined, options: FioOptions): number | undefined {
  const [, count, prefix = "", binary] = /^(0x[\da-f]+|\d+)\s*(?:([kmgtp])(i)?)?b?$/.exec(text ?? "") ?? [];
  const base = (binary === undefined) === (options.get("kb_base") === "1000") ? 1000 : 1024;
  return count === undefined
    ? undefined
    : 8 * Number(count) * base ** (prefix === "" ? 0 : "kmgtp".indexOf(prefix) + 1);
}

/** Why a job tells nothing of what a device can read or write, if so. */
export function objectionToJob(options: FioOptions): string | undefined {
  const pacing = PACING.find((name) => isOn(options, name));
  if (pacing) return `sets its own pace with ${pacing}`;
  if (options.get("rw")?.includes("trim")) return "trims";
  return /^(null|cpuio|net|file|dir|exec)/.test(options.get("ioengine") ?? "")
    ? `uses the engine ${options.get("ioengine")}`
    : undefined;
}

export function countOf(options: FioOptions, name: "iodepth" | "numjobs", place: Place): number {
  const count = Number(options.get(name) ?? 1);
  return Number.isInteger(count) && count >= 1 && count <= MOST_IN_FLIGHT ? count : refuseOption(options, name, place);
}

const refuseOption = (options: FioOptions, name: string, place: Place): never =>
  refuse(
    place,
    `the option ${name} is ${quote(options.get(name) ?? "")}, which cannot be read`,
    "use the file as fio wrote it",
  );

/** A value is for both directions, or for reads and then writes. */
function forDirection(options: FioOptions, name: string, write: boolean, otherwise: string): string {
  const parts = (options.get(name) ?? otherwise).split(",");
  return parts[Math.min(Number(write), parts.length - 1)]?.trim() || otherwise;
}

/** The mean, where sizes are drawn from a range or a split. */
function requestBitsOf(options: FioOptions, write: boolean, place: Place): number {
  const name = ["bssplit", "bsrange"].find((one) => options.has(one)) ?? "bs";
  const sizes = forDirection(options, name, write, "4k")
    .split(name === "bssplit" ? ":" : /[-:]/)
    .map((size) => size.split("/"))
    .map(([size, percent]) => ({ bits: bitsIn(size, options) ?? 0, percent: percent ? Number(percent) : undefined }));
  const rest =
    (100 - sumOf(sizes, ({ percent = 0 }) => percent)) / sizes.filter(({ percent }) => percent === undefined).length;
  const bits =
    sumOf(sizes, ({ bits, percent = rest }) => bits * percent) / sumOf(sizes, ({ percent = rest }) => percent);
  return sizes.every((size) => size.bits > 0) && bits >= 8 && bits <= 2 ** 35
    ? 8 * Math.round(bits / 8)
    : refuseOption(options, name, place);
}

export function threadOf(options: FioOptions, place: Place): FioThread {
  const [, random, direction] =
    /^(rand)?(read|write|rw|readwrite)(?::.*)?$/.exec(options.get("rw") ?? "read") ??
    refuseOption(options, "rw", place);
  const mixed = Number(options.get("rwmixread") ?? 100 - Number(options.get("rwmixwrite") ?? 50)) / 100;
  const readShare = direction === "read" ? 1 : direction === "write" ? 0 : mixed;
  if (!(readShare >= 0 && readShare <= 1))
    refuseOption(options, options.has("rwmixread") ? "rwmixread" : "rwmixwrite", place);
  const requests = [false, true].map((write) => ({
    write,
    bits: requestBitsOf(options, write, place),
    isSequential: !random || Number(forDirection(options, "percentage_random", write, "100")) < 50,
    share: write ? 1 - readShare : readShare,
  }));
  const depth = SYNCHRONOUS.test(options.get("ioengine") ?? "psync") ? 1 : countOf(options, "iodepth", place);
  return { depth, requests: requests.filter(({ share }) => share > 0) };
}
