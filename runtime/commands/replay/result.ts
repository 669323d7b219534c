import type { IoTrace } from "../../formats/io-trace/read-io-trace.ts";
import { busiestFirst, type ComponentResult } from "../../simulation/component-log.ts";
import { describeProblem } from "../../support/problem.ts";
import { type Percentiles, percentilesOf } from "../../support/statistics.ts";
import { demerit } from "./demerit.ts";

interface RunFacts {
  readonly seed: number;
  readonly simulatedSeconds: number;
  readonly messages: number;
  readonly fingerprint: string;
}

/** What the simulation made of a trace. The arrays are in the file's order. */
export interface Played {
  readonly issuedSeconds: Float64Array;
  /** From each request to its answer, and so with any wait in a queue. */
  readonly simulatedSeconds: Float64Array;
  readonly failed: Uint8Array;
  readonly run: RunFacts;
  readonly components: Record<string, ComponentResult>;
}

interface Times {
  readonly meanServiceSeconds: number;
  readonly serviceSeconds: Percentiles;
}

export interface Comparison extends Times {
  /** The simulated mean ÷ the measured one − 1. Null if every measured time is 0. */
  readonly meanError: number | null;
  readonly demeritSeconds: number;
}

export interface ReplayResult extends RunFacts, Times {
  readonly format: 1;
  readonly traceFormat: string;
  readonly warnings: readonly string[];
  readonly requests: number;
  readonly failedRequests: number;
  readonly readBits: number;
  readonly writtenBits: number;
  /** Absent where the trace has no measured times. */
  readonly measured?: Comparison;
  readonly components: Record<string, ComponentResult>;
  readonly bottleneck: string | null;
}

export function resultOf({ format, requests, measuredSeconds, warnings }: IoTrace, played: Played): ReplayResult {
  const { simulatedSeconds, failed, run, components } = played;
  const traffic = { readBits: 0, writtenBits: 0 };
  for (const { write, length } of requests) traffic[write ? "writtenBits" : "readBits"] += length;
  const simulated = timesOf(simulatedSeconds);

  function compareWith(all: Float64Array): Comparison {
    const isKnown = (_: number, row: number) => !Number.isNaN(all[row]);
    const [seconds, ours] = [all.filter(isKnown), simulatedSeconds.filter(isKnown)];
    const measured = timesOf(seconds);
    const mean = measured.meanServiceSeconds;
    const meanError = mean > 0 ? timesOf(ours).meanServiceSeconds / mean - 1 : null;
    return { ...measured, meanError, demeritSeconds: demerit(ours, seconds) };
  }

  return {
    format: 1,
    traceFormat: format.name,
    warnings: warnings.map(describeProblem),
    ...run,
    requests: requests.count,
    failedRequests: failed.reduce((count, one) => count + one, 0),
    ...traffic,
    ...simulated,
    ...(measuredSeconds && { measured: compareWith(measuredSeconds) }),
    components,
    bottleneck: busiestFirst(components)[0]?.[0] ?? null,
  };
}

function timesOf(seconds: Float64Array): Times {
  const serviceSeconds = percentilesOf(Array.from(seconds));
  if (!serviceSeconds) throw new Error("a trace has at least one request");
  return { meanServiceSeconds: serviceSeconds.mean, serviceSeconds };
}
