import { admissionMethods, METHODS } from "../../../machines/capacity/admission/methods.ts";
import { MOST_STREAMS } from "../../../machines/capacity/stream-count.ts";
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

export const showStreams = (count: number): string => (count < Infinity ? showCount(count) : "no limit");

/** The count that the scenario's admission lets in. It is said to fit only if its own risk is within the target. */
export function planVerdict({ admission, methods, bottleneck, promisedProbability }: PlanResult): string {
  const point = methods[admission];
  const { title } = admissionMethods[admission];
  const resource = `The bottleneck is the ${bottleneck === "fifo" ? "FIFO size" : bottleneck}.`;
  if (point.streams === Infinity)
    return promisedProbability === 1
      ? "No limit: an overload target of 1 admits every stream, however overloaded the disk is. Lower MsErrorProbability for a count."
      : `No limit: nothing in this system bounds the number of streams below ${showCount(MOST_STREAMS)}.`;
  if (point.streams === 0) return `No stream fits. ${resource}`;
  if (!point.keepsPromise) {
    const admitted = `${title} admission lets in ${plural(point.streams, "stream")}, with ${riskInTime(point)}`;
    return `${admitted}, which exceeds the overload target. ${plural(methods.statistical.streams, "stream stays", "streams stay")} within it. ${resource}`;
  }
  const under = admission === "statistical" ? "" : ` under ${title.toLowerCase()} admission`;
  return `${plural(point.streams, "stream fits", "streams fit")}${under}, with ${riskInTime(point)}. ${resource}`;
}

export function summarisePlan(plan: PlanResult): string[] {
  const methodRows = METHODS.map((method) => {
    const point = plan.methods[method];
    const meaning = riskInTime(point) + (point.keepsPromise ? "" : ", which exceeds the overload target");
    return [
      admissionMethods[method].title,
      admissionMethods[method].basis,
      showStreams(point.streams),
      ...(point.streams < Infinity
        ? [showBytes(point.memoryBits), showProbability(point.overloadProbability), meaning]
        : []),
    ];
  });
  return [
    planVerdict(plan),
    "",
    ...textTable([["Admission", "Goes by each stream's", "Streams", "Memory", "P(overload)", "Risk"], ...methodRows]),
    "",
    ...labelled(details(plan)),
    ...filmTable("Film", plan.films),
    ...filmTable("Codec", plan.codecs ?? []),
  ];
}

function details(plan: PlanResult): [string, string][] {
  const { mix, needs, verified, streamsDuringCopy, roundSeconds } = plan;
  const count = (streams: number) => (streams < Infinity ? plural(streams, "stream") : "no limit");
  const shares = mix
    .slice(0, MOST_MIX_SHARES)
    .map(({ film, mode, share }) => `${showPercent(share)} ${mode === "play" ? "playout" : "ingest"} of ${film}`);
  const rows: [string, string][] = [
    [
      "Target",
      `P(overload) of at most ${showProbability(plan.promisedProbability)}, for each disk round of ${showSeconds(roundSeconds)}`,
    ],
    ["Mix", shares.join(", ") + (mix.length > MOST_MIX_SHARES ? ` and ${mix.length - MOST_MIX_SHARES} more` : "")],
    ["Start-up", `${showSeconds(plan.startupSeconds)} from the play command to the first picture, for a film on disk`],
  ];
  if (plan.degraded) rows.push(["Degraded", `${count(plan.degraded.streams[plan.admission])} with one drive failed`]);
  if (plan.degraded?.rebuild) {
    const { idleSeconds, streams, seconds } = plan.degraded.rebuild;
    rows.push([
      "Rebuild",
      `${showSeconds(seconds)} beside ${count(streams)}, and ${showSeconds(idleSeconds)} with no load`,
    ]);
  }
  if (streamsDuringCopy !== null) rows.push(["Tape", `${count(streamsDuringCopy)} while one film is copied from tape`]);
  if (needs) {
    const rate =
      needs.diskBitRate === null
        ? "longer rounds, as seek and rotational latency alone fill them,"
        : `a disk throughput of ${showRate(needs.diskBitRate)}`;
    rows.push([plural(needs.streams, "stream"), `would need ${rate} and ${showBytes(needs.memoryBits)} of memory`]);
  }
  if (verified) {
    const { overloadProbability, low, high, rounds, replications, bursts, isPrecise } = verified;
    const interval = `95 % interval ${showProbability(low)} to ${showProbability(high)}`;
    const effort = `${showCount(rounds)} rounds in ${showCount(replications)} replications${isPrecise ? "" : "; it stopped at its work limit"}`;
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
    ...METHODS.map((method) => showStreams(streams[method])),
    showStreams(recordings),
    showBytes(fifoBits),
    showSeconds(startupSeconds),
  ]);
  return [
    "",
    `If all streams were of one ${heading.toLowerCase()}: how many playout streams each method admits, and how many ingest streams fit`,
    ...textTable([
      [heading, "Bit rate", ...METHODS.map((method) => admissionMethods[method].title), "Ingest", "FIFO", "Start-up"],
      ...rows,
    ]),
  ];
}
