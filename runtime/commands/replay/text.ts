import { busiestFirst } from "../../simulation/component-log.ts";
import { plural, showBytes, showCount, showNumber, showPercent, showSeconds } from "../../support/show.ts";
import type { Percentiles } from "../../support/statistics.ts";
import { textTable } from "../../views/terminal/text-table.ts";
import type { Comparison, ReplayResult } from "./result.ts";

const MOST_COMPONENTS = 10;

function agreement({ meanError, meanServiceSeconds, demeritSeconds }: Comparison): string {
  const distance =
    meanError === null ? "against" : `${showPercent(Math.abs(meanError))} ${meanError < 0 ? "below" : "above"}`;
  return `, ${distance} the measured ${showSeconds(meanServiceSeconds)}; the demerit is ${showSeconds(demeritSeconds)}`;
}

/** The replay in a sentence. */
export function replayVerdict({ requests, failedRequests, meanServiceSeconds, measured }: ReplayResult): string {
  const mean = `${plural(requests, "request")} took ${showSeconds(meanServiceSeconds)} on average`;
  return `${mean}${measured ? agreement(measured) : ""}.${failedRequests > 0 ? ` ${showCount(failedRequests)} failed.` : ""}`;
}

const timesRow = (name: string, { mean, p50, p90, p99, max }: Percentiles) => [
  name,
  ...[mean, p50, p90, p99, max].map(showSeconds),
];

export function summariseReplay(result: ReplayResult): string[] {
  const { measured, traceFormat, readBits, writtenBits, simulatedSeconds, seed, messages, fingerprint } = result;
  return [
    replayVerdict(result),
    "",
    ...textTable([
      ["Service time", "Mean", "Median", "90 %", "99 %", "Longest"],
      timesRow("Simulated", result.serviceSeconds),
      ...(measured ? [timesRow("Measured", measured.serviceSeconds)] : []),
    ]),
    "",
    ...componentTable(result),
    "",
    `${traceFormat} trace: ${showBytes(readBits)} read, ${showBytes(writtenBits)} written`,
    `${showSeconds(simulatedSeconds)} simulated with seed ${seed}: ${plural(messages, "message")}, fingerprint ${fingerprint}`,
  ];
}

function componentTable({ components }: ReplayResult): string[] {
  const rows = busiestFirst(components).flatMap(([name, { utilisation, meanQueueLength, responseSeconds }]) =>
    responseSeconds
      ? [[name, showPercent(utilisation), showNumber(meanQueueLength), showSeconds(responseSeconds.mean)]]
      : [],
  );
  const more = rows.length - MOST_COMPONENTS;
  return [
    ...textTable([["Component", "Busy", "Queue depth", "Latency"], ...rows.slice(0, MOST_COMPONENTS)]),
    ...(more > 0 ? [`(--json lists ${showCount(more)} more)`] : []),
  ];
}
