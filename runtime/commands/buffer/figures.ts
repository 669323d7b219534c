import { sizesFor } from "../../../machines/client/playout/sizing.ts";
import type { Steps } from "../../support/steps.ts";
import type { BufferCase } from "./simulate.ts";
import { simulateCase } from "./simulate.ts";

/** The paper's two experiments: what each varies, and the incoming rate that it needs. */
export const FIGURES = {
  11: { incomingRate: 74_320, cases: [1, 3, 5, 7, 8].map((bufferingSeconds) => ({ bufferingSeconds })) },
  // The paper says only that data come about as fast as they play. A little faster gives its trend.
  12: { incomingRate: 81_000, cases: [1, 10, 100, 1000].map((kilobytes) => ({ normalSize: 8000 * kilobytes })) },
};

export interface FigureResult {
  readonly format: 1;
  readonly figure: number;
  readonly rows: readonly {
    readonly bufferingSeconds: number;
    readonly normalSizeBytes: number;
    readonly feedbackMessages: number;
    readonly stallSeconds: number;
    readonly overflows: number;
  }[];
}

export function* figureOf(figure: keyof typeof FIGURES, given: BufferCase): Steps<FigureResult> {
  const rows = [];
  for (const change of FIGURES[figure].cases) {
    const { bufferingSeconds, highLevelBytes, feedbackMessages, stallSeconds, overflows } = yield* simulateCase({
      ...given,
      ...change,
    });
    rows.push({
      bufferingSeconds,
      normalSizeBytes: highLevelBytes - sizesFor(given).lowLevel / 8,
      feedbackMessages,
      stallSeconds,
      overflows,
    });
  }
  return { format: 1, figure, rows };
}
