import { plural, showBytes, showCount, showRate, showSeconds } from "../../support/show.ts";
import { labelled, textTable } from "../../views/terminal/text-table.ts";
import type { FigureResult } from "./figures.ts";
import type { FilmNeeds } from "./perform.ts";
import type { BufferResult } from "./simulate.ts";

export const summariseFilmNeeds = (needs: FilmNeeds) => [
  `${needs.film} (${showRate(needs.meanBitRate)} on average) plays through at ${showRate(needs.incomingBitRate)}`,
  `after a wait of ${showSeconds(needs.startupSeconds)}, with a buffer of ${showBytes(8 * needs.bufferBytes)}.`,
];

const bytes = (count: number) => `${showCount(Math.round(count))} B`;
const millis = (seconds: number) => `${showCount(Math.round(seconds * 1000))} ms`;

export const summariseFigure = ({ rows }: FigureResult) =>
  textTable([
    ["Buffering time", "Normal size", "Feedback messages", "Stalled", "Overflows"],
    ...rows.map((row) => [
      millis(row.bufferingSeconds),
      bytes(row.normalSizeBytes),
      row.feedbackMessages,
      millis(row.stallSeconds),
      row.overflows,
    ]),
  ]);

export function summariseBuffer({ simulated, least, ...formula }: BufferResult): string[] {
  return labelled([
    ["Low level", bytes(formula.lowLevelBytes)],
    ["Buffering level", bytes(formula.bufferingLevelBytes)],
    ["Buffering time", millis(formula.bufferingSeconds)],
    ["Normal size", bytes(formula.normalSizeBytes)],
    ["High level", bytes(formula.highLevelBytes)],
    ["Total size", bytes(formula.totalSizeBytes)],
    [
      "Plays through",
      least
        ? `with --normal-size ${least.normalSizeBytes}B${least.bufferingSeconds > simulated.bufferingSeconds ? " and no --buffering-time" : ""}, which is a total size of ${bytes(least.sizeBytes)}`
        : "only with a longer --buffering-time",
    ],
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
