import { admissionMethods, METHODS } from "../../../machines/capacity/admission/methods.ts";
import {
  plural,
  showBytes,
  showCount,
  showNumber,
  showPercent,
  showProbability,
  showRate,
  showSeconds,
} from "../../support/show.ts";
import { labelled, textTable } from "../../views/terminal/text-table.ts";
import type { FilmPlan, OperatingPoint, PlanResult } from "./result.ts";

const MOST_MIX_SHARES = 6;

function riskInTime({ secondsBetweenOverloads: seconds }: OperatingPoint): string {
  if (seconds === null) return "no overloaded round";
  return seconds > 3e13
    ? "no overloaded round in a million years"
    : `one overloaded round every ${showSeconds(seconds)}`;
}

export const planVerdict = ({ streams, methods, bottleneck }: PlanResult): string =>
  `${plural(streams.statistical, "stream fits", "streams fit")}, with ${riskInTime(methods.statistical)}. ` +
  `The bottleneck is the ${bottleneck === "fifo" ? "FIFO size" : bottleneck}.`;

export function summarisePlan(plan: PlanResult): string[] {
  const methodRows = METHODS.map((method) => {
    const point = plan.methods[method];
    const meaning = riskInTime(point) + (point.keepsPromise ? "" : ", which exceeds the overload target");
    return [
      admissionMethods[method].title,
      admissionMethods[method].reserves,
      showCount(point.streams),
      showBytes(point.memoryBits),
      showProbability(point.overloadProbability),
      meaning,
    ];
  });
  return [
    planVerdict(plan),
    "",
    ...textTable([["Admission", "Reserves for a stream", "Streams", "Memory", "P(overload)", "Risk"], ...methodRows]),
    "",
    ...labelled(details(plan)),
    ...filmTable("Film", plan.films),
    ...filmTable("Codec", plan.codecs ?? []),
  ];
}

function details(plan: PlanResult): [string, string][] {
  const { mix, needs, verified, streamsDuringCopy, roundSeconds } = plan;
  const shares = mix.slice(0, MOST_MIX_SHARES).map(({ film, mode, share }) => `${showPercent(share)} ${mode} ${film}`);
  const rows: [string, string][] = [
    [
      "Target",
      `P(overload) of at most ${showProbability(plan.promisedProbability)}, for each disk round of ${showSeconds(roundSeconds)}`,
    ],
    ["Mix", shares.join(", ") + (mix.length > MOST_MIX_SHARES ? ` and ${mix.length - MOST_MIX_SHARES} more` : "")],
    ["Start-up", `${showSeconds(plan.startupSeconds)} from the order to the first picture, for a film on disk`],
  ];
  if (plan.degraded)
    rows.push(["Degraded", `${plural(plan.degraded.streams.statistical, "stream")} with one drive failed`]);
  if (streamsDuringCopy !== null)
    rows.push(["Tape", `${plural(streamsDuringCopy, "stream")} while one film is copied from tape`]);
  if (needs) {
    const rate =
      needs.diskBitRate === null
        ? "longer rounds, as seek and rotational latency alone fill them,"
        : `a disk throughput of ${showRate(needs.diskBitRate)}`;
    rows.push([plural(needs.streams, "stream"), `would need ${rate} and ${showBytes(needs.memoryBits)} of memory`]);
  }
  if (verified) {
    const { overloadProbability, low, high, rounds, replications, bursts } = verified;
    const interval = `95 % interval ${showProbability(low)} to ${showProbability(high)}`;
    const effort = `${showCount(rounds)} rounds in ${showCount(replications)} replications`;
    rows.push(["Verified", `P(overload) ${showProbability(overloadProbability)} (${interval}) over ${effort}`]);
    if (bursts.meanRounds !== null) {
      const lengths = `${showNumber(bursts.meanRounds)} rounds on average and ${showCount(bursts.longestRounds)} at most`;
      rows.push([
        "Bursts",
        `an overload lasts ${lengths}; one begins every ${showSeconds((rounds * roundSeconds) / bursts.count)}`,
      ]);
    }
  }
  return rows;
}

function filmTable(heading: string, films: readonly FilmPlan[]): string[] {
  if (films.length === 0) return [];
  const rows = films.map(({ name, meanBitRate, streams, recordings, fifoBits, startupSeconds }) => [
    name,
    showRate(meanBitRate),
    ...METHODS.map((method) => showCount(streams[method])),
    showCount(recordings),
    showBytes(fifoBits),
    showSeconds(startupSeconds),
  ]);
  return [
    "",
    `Streams of one ${heading.toLowerCase()} alone: playout by each method, and ingest by the statistical one`,
    ...textTable([
      [heading, "Bit rate", ...METHODS.map((method) => admissionMethods[method].title), "Ingest", "FIFO", "Start-up"],
      ...rows,
    ]),
  ];
}
