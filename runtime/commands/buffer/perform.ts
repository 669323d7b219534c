import { leastNeedsOf } from "../../../machines/client/playout/sizing.ts";
import { toSeconds } from "../../../machines/core/units.ts";
import { Film } from "../../../machines/media/film.ts";
import { answer } from "../../cli/output.ts";
import { refuse } from "../../support/problem.ts";
import { plural, showBytes, showCount, showRate, showSeconds } from "../../support/show.ts";
import { labelled } from "../../views/terminal/text-table.ts";
import { type ImportCommandOptions, importAs } from "../import/perform.ts";
import { readOptions } from "../options.ts";
import { bufferOptions } from "./command.ts";
import { type BufferResult, sizeAndSimulate } from "./simulate.ts";

type Options = ImportCommandOptions &
  Partial<Record<keyof typeof bufferOptions, string>> & { bestEffort?: boolean; adapt?: boolean };

/** The simulation takes a few seconds at this many. */
const MOST_BLOCKS = 200_000;

export async function bufferCommand(file: string | undefined, options: Options): Promise<void> {
  const given = readOptions(bufferOptions, options);
  if (file !== undefined) {
    if (options.incomingRate === undefined)
      refuse({ file: "buffer" }, "a film needs the rate of its line", "add --incoming-rate");
    return answer(await filmNeeds(file, options, given.incomingRate), options.json, summariseFilm);
  }
  const [seconds, blockSeconds] = [toSeconds(given.duration), toSeconds(given.block)];
  if (seconds * Math.max(1, given.playingRate / given.incomingRate) > 8e6) {
    refuse({ file: "--incoming-rate" }, "the data would take over 90 days to come", "raise it, or shorten --duration");
  }
  if (options.block !== undefined && seconds / blockSeconds > 5 * MOST_BLOCKS)
    refuse({ file: "--block" }, "that makes over a million blocks", "lengthen it");
  const result = sizeAndSimulate({
    ...given,
    seconds,
    delay: toSeconds(given.delay),
    jitter: toSeconds(given.jitter),
    bufferingSeconds: given.bufferingTime === undefined ? undefined : toSeconds(given.bufferingTime),
    blockSeconds: options.block === undefined ? Math.max(blockSeconds, seconds / MOST_BLOCKS) : blockSeconds,
    bestEffort: options.bestEffort === true,
    adapts: options.adapt === true,
  });
  answer(result, options.json, summarise);
}

async function filmNeeds(file: string, options: Options, incomingBitRate: number) {
  const { spec } = await importAs(file, options);
  const film = Film.of(spec, Math.random);
  const { startupSeconds, bufferBits } = leastNeedsOf(film, incomingBitRate);
  const meanBitRate = film.bits / toSeconds(film.blocks * film.blockDuration);
  return {
    format: 1,
    film: film.name,
    meanBitRate,
    incomingBitRate,
    startupSeconds,
    bufferBytes: Math.ceil(bufferBits / 8),
  };
}

const summariseFilm = (needs: Awaited<ReturnType<typeof filmNeeds>>) => [
  `${needs.film} (${showRate(needs.meanBitRate)} on average) plays through at ${showRate(needs.incomingBitRate)}`,
  `after a wait of ${showSeconds(needs.startupSeconds)}, with a buffer of ${showBytes(8 * needs.bufferBytes)}.`,
];

function summarise({ simulated, ...formula }: BufferResult): string[] {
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
      `${millis(simulated.bufferingSeconds)} of buffering, in ${bytes(simulated.sizeBytes)} that filled to ${bytes(simulated.peakFillBytes)}`,
    ],
    ["Underflows", `${showCount(simulated.underflows)}, which stalled play for ${millis(simulated.stallSeconds)}`],
    [
      "Overflows",
      showCount(simulated.overflows) +
        (simulated.lostBlocks > 0 ? `; the network lost ${plural(simulated.lostBlocks, "block")}` : ""),
    ],
    ["Feedback", plural(simulated.feedbackMessages, "message")],
  ]).map((line) => line.trimEnd());
}
