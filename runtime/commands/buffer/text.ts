import { plural, showBytes, showCount, showRate, showSeconds } from "../../support/show.ts";
import { labelled } from "../../views/terminal/text-table.ts";
import type { FilmNeeds } from "./perform.ts";
import type { BufferResult } from "./simulate.ts";

export const summariseFilmNeeds = (needs: FilmNeeds) => [
  `${needs.film} (${showRate(needs.meanBitRate)} on average) plays through at ${showRate(needs.incomingBitRate)}`,
  `after a wait of ${showSeconds(needs.startupSeconds)}, with a buffer of ${showBytes(8 * needs.bufferBytes)}.`,
];

export function summariseBuffer({ simulated, ...formula }: BufferResult): string[] {
  const bytes = (count: number) => `${showCount(Math.round(count))} B`;
  const millis = (seconds: number) => `${showCount(Math.round(seconds * 1000))} ms`;
  return labelled([
    ["Low level", bytes(formula.lowLevelBytes)],
    ["Buffering level", bytes(formula.bufferingLevelBytes)],
    ["Buffering time", millis(formula.bufferingSeconds)],
    ["Normal size", bytes(formula.normalSizeBytes)],
    ["", ""],
    [
      "Simulated",
      `${millis(simulated.bufferingSeconds)} of buffering, with a buffer of ${bytes(simulated.sizeBytes)} whose highest level was ${bytes(simulated.peakFillBytes)}`,
    ],
    ["Underruns", `${showCount(simulated.underflows)}, which stalled play for ${millis(simulated.stallSeconds)}`],
    [
      "Overflows",
      showCount(simulated.overflows) +
        (simulated.lostBlocks > 0 ? `; the network lost ${plural(simulated.lostBlocks, "block")}` : ""),
    ],
    ["Feedback", plural(simulated.feedbackMessages, "message")],
  ]).map((line) => line.trimEnd());
}
