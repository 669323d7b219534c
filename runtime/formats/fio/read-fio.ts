import { readFileSync, statSync } from "node:fs";
import { getSystemErrorMap } from "node:util";
import { remembered } from "../../../machines/core/containers/remembered.ts";
import { sumOf } from "../../../machines/core/sum.ts";
import type { Nanos } from "../../../machines/core/units.ts";
import { toSeconds } from "../../../machines/core/units.ts";
import type { MeasuredRequests, Measurement } from "../../../machines/storage/drive/measured/measurement.ts";
import type { Findings } from "../../support/findings.ts";
import { filesNamed } from "../../support/glob.ts";
import type { Place, Problem } from "../../support/problem.ts";
import { refuse } from "../../support/problem.ts";
import { plural, showBytes, showSeconds } from "../../support/show.ts";
import { readText } from "../../support/text.ts";
import { quote } from "../../support/wording.ts";
import { beginsWith } from "../../support/write-file.ts";
import { commandFor } from "./commands.ts";
import type { Json } from "./documents.ts";
import { documentsIn, isJson } from "./documents.ts";
import { latenciesIn, meanLatencyIn } from "./latencies.ts";
import type { FioOptions, FioThread } from "./options.ts";
import { bitsIn, countOf, isOn, objectionToJob, optionsOf, threadOf } from "./options.ts";
/** The threads that fio ran together, and what they measured. */
export interface FioJob {
  readonly file: string;
  readonly name: string;
  /** From the options alone. */
  readonly threads: readonly FioThread[];
  readonly measurement: Measurement;
  /** Why the result may not be the device's. */
  readonly doubts: readonly Doubt[];
}

export interface Doubt extends Problem {
  readonly kind: "cache" | "short" | "uneven";
}

interface Entry {
  readonly name: string;
  readonly options: FioOptions;
  readonly statistics: Json;
}

/** RAID cards have caches of this size, and so a smaller file may lie in one. */
export const LEAST_FILE_BITS = 8 * 2 ** 32;
/** A job tells little unless each place in its queue was used this often. */
const LEAST_TURNOVERS = 3;
/** No storage answers sooner. */
const MEMORY_LATENCY: Nanos = 4000;

const sideOf = ({ statistics }: Entry, write: boolean): Json =>
  [statistics[write ? "write" : "read"], statistics.mixed].find(
    (side): side is Json => isJson(side) && Number(side.iops) > 0,
  ) ?? {};

function measuredIn(entry: Entry, { requests }: FioThread): MeasuredRequests[] {
  return requests.flatMap(({ share, ...shape }) => {
    const side = sideOf(entry, shape.write);
    const iops = Number(side.iops) * (side === entry.statistics.mixed ? share : 1);
    const count = Number(side.total_ios) || (iops * Number(side.runtime)) / 1000 || Infinity;
    return iops > 0 && iops < Infinity ? { ...shape, iops, latencies: latenciesIn(side, count) } : [];
  });
}

function cacheDoubts(entry: Entry, place: Place): Doubt[] {
  const { options, name } = entry;
  const fileBits = bitsIn(options.get("size") ?? options.get("filesize"), options) ?? Infinity;
  const latency = Math.min(...[false, true].map((write) => meanLatencyIn(sideOf(entry, write)) ?? Infinity));
  const cause = !(isOn(options, "direct") || options.get("buffered") === "0")
    ? "probably measured the page cache, as it ran without direct=1"
    : latency < MEMORY_LATENCY
      ? `probably measured a cache, as its requests took only ${showSeconds(toSeconds(latency))}`
      : fileBits < LEAST_FILE_BITS && `may have measured a cache, as its file has only ${showBytes(fileBits)}`;
  return cause
    ? [
        {
          kind: "cache",
          place,
          what: `the job ${quote(name)} ${cause}`,
          advice: `repeat it on a file larger than any cache: ${commandFor(threadOf(options, place))}`,
        },
      ]
    : [];
}

const totalOf = (entry: Entry, key: string, join: (...values: number[]) => number) =>
  join(...[false, true].map((write) => Number(sideOf(entry, write)[key] ?? 0)));

function lengthDoubts(entries: readonly Entry[], name: string, depth: number, place: Place): Doubt[] {
  const requests = sumOf(entries, (entry) => totalOf(entry, "total_ios", (a, b) => a + b));
  const times = entries.map((entry) => totalOf(entry, "runtime", Math.max));
  const advice = "repeat it with time_based=1 and a runtime of at least 30 s";
  if (requests > 0 && requests < LEAST_TURNOVERS * depth)
    return [
      {
        kind: "short",
        place,
        what: `the job ${quote(name)} made only ${plural(requests, "request")}, too few to fill its queue for long`,
        advice,
      },
    ];
  return Math.max(...times) > 1.5 * Math.min(...times)
    ? [
        {
          kind: "uneven",
          place,
          what: `the threads of the job ${quote(name)} ran for different times, so their sum overstates the device`,
          advice,
        },
      ]
    : [];
}

/** `group_reporting` lists the options of only one of the jobs that it adds up. */
function objectionToEntry(entry: Entry, file: string): string | undefined {
  const objection = objectionToJob(entry.options);
  if (objection || "mixed" in entry.statistics) return objection;
  const asked = threadOf(entry.options, { file }).requests;
  const did = (write: boolean) => "iops" in sideOf(entry, write) && !asked.some((one) => one.write === write);
  const hadOtherSizes = asked.some(({ write, bits }) => {
    const { bw: kibPerSecond, iops } = sideOf(entry, write);
    return (
      Number(kibPerSecond) >= 100 &&
      Math.abs(Math.log((8192 * Number(kibPerSecond)) / Number(iops) / bits)) > Math.log(1.5)
    );
  });
  return did(false) || did(true) || hadOtherSizes
    ? "did more than its options say, as with verify, or with group_reporting over different jobs"
    : undefined;
}

function jobOf(file: string, entries: readonly Entry[]): FioJob {
  const place = { file };
  const read = entries.map((entry) => {
    const thread = threadOf(entry.options, place);
    // Without group_reporting, each of the `numjobs` has an entry of its own.
    const isAlone =
      entries.filter(({ name, statistics }) => name === entry.name && statistics.hostname === entry.statistics.hostname)
        .length === 1;
    return {
      threads: Array<FioThread>(isAlone ? countOf(entry.options, "numjobs", place) : 1).fill(thread),
      requests: measuredIn(entry, thread),
    };
  });
  const [threads, requests] = [read.flatMap((one) => one.threads), read.flatMap((one) => one.requests)];
  const name = [...new Set(entries.map((entry) => entry.name))].join(" + ");
  if (requests.length === 0)
    refuse(place, `the job ${quote(name)} did no I/O`, "look at what fio printed, and run it again");
  const measurement = { depth: sumOf(threads, ({ depth }) => depth), threads: threads.length, requests };
  const doubts = [
    ...entries.flatMap((entry) => cacheDoubts(entry, place)).slice(0, 1),
    ...lengthDoubts(entries, name, measurement.depth, place),
  ];
  return {
    file,
    name,
    threads,
    measurement,
    doubts,
  };
}

/** Entries of one group ran at the same time. */
function groupsIn(document: Json, file: string): Entry[][] {
  const groups = new Map<unknown, Entry[]>();
  for (const statistics of [document.jobs, document.client_stats].flat().filter(isJson)) {
    const name = String(statistics.jobname ?? "");
    if (name === "All clients") continue;
    if (Number(statistics.error ?? 0) !== 0)
      refuse(
        { file },
        `the job ${quote(name)} failed with ${errorNamed(Number(statistics.error))}`,
        "fix the cause and run it again, or leave the file out",
      );
    if (!("job options" in statistics || "global options" in document))
      refuse({ file }, `the job ${quote(name)} does not list its options`, "run it with fio 2.6 or later");
    const options = optionsOf(document["global options"], statistics["job options"]);
    remembered(groups, statistics.groupid, () => []).push({ name, options, statistics });
  }
  return [...groups.values()];
}

const errorNamed = (code: number) =>
  `error ${code}${getSystemErrorMap().has(-code) ? ` (${getSystemErrorMap().get(-code)?.[1]})` : ""}`;

export function jobsIn(text: string, file: string, findings: Findings): FioJob[] {
  // A later report of the same jobs replaces an interim one.
  const groups = new Map(
    documentsIn(text, file)
      .flatMap((document) => groupsIn(document, file))
      .map((entries) => [
        JSON.stringify(entries.map(({ name, options, statistics }) => [name, statistics.groupid, ...options])),
        entries,
      ]),
  );
  if (groups.size === 0) refuse({ file }, "this result holds no job", "look at what fio printed, and run it again");
  return [...groups.values()].flatMap((entries) => {
    const working = entries.filter(({ options }) => !isOn(options, "create_only"));
    const [objection] = working.flatMap((entry) => {
      const why = objectionToEntry(entry, file);
      return why ? `the job ${quote(entry.name)} is left out, since it ${why}` : [];
    });
    if (objection)
      findings.warn({ file }, objection, "use jobs that only read and write at full speed, each reported by itself");
    return objection || working.length === 0 ? [] : jobOf(file, working);
  });
}

/** In a folder, other files than fio's results may lie about, such as its logs and our own report. */
function isMeant(file: string): boolean {
  if (beginsWith(file, /^\{\s*"format": \d/)) return false;
  return (
    /\.json$/i.test(file) ||
    (/\.(txt|out|log)$|\/[^./]+$/i.test(file) &&
      statSync(file).size < 1e6 &&
      readFileSync(file, "latin1").includes('"fio version"'))
  );
}

/** The jobs in a file, a folder or a glob. `from` is where the user named it. */
export function readFio(name: string, from: Place, findings: Findings): FioJob[] {
  const files = filesNamed(name, from, { isMeant, noun: "results of fio's in JSON" });
  return files.flatMap((file) => findings.attempt(() => jobsIn(readText(file, from), file, findings)) ?? []);
}
