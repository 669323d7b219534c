import { leastNeedsOf } from "../../../machines/client/playout/sizing.ts";
import { toSeconds } from "../../../machines/core/units.ts";
import { Film } from "../../../machines/media/film.ts";
import { filmNameAfter } from "../../formats/film/name.ts";
import { readFilm } from "../../formats/video/import-film.ts";
import { refuse } from "../../support/problem.ts";
import { stepByStep } from "../../support/steps.ts";
import type { Answer, Context } from "../command.ts";
import type { BufferRequest } from "./command.ts";
import type { BufferResult } from "./simulate.ts";
import { sizeAndSimulate } from "./simulate.ts";
import { summariseBuffer, summariseFilmNeeds } from "./text.ts";

/** The simulation takes a few seconds at this many. */
const MOST_BLOCKS = 200_000;
const USUAL_BLOCK_SECONDS = 0.01;
/** In the paper's test, 9.29 kB/s. */
const USUAL_INCOMING_RATE = 74_320;

export type FilmNeeds = Awaited<ReturnType<typeof filmNeeds>>;

export async function perform(options: BufferRequest, context: Context): Promise<Answer<BufferResult | FilmNeeds>> {
  if (options.film !== undefined) {
    const needs = await filmNeeds(options.film, options);
    return { result: needs, text: () => summariseFilmNeeds(needs) };
  }
  const { incomingRate = USUAL_INCOMING_RATE, block, bufferingTime } = options;
  const seconds = toSeconds(options.duration);
  if (seconds * Math.max(1, options.playingRate / incomingRate) > 8e6)
    refuse({ file: "--incoming-rate" }, "the data would take over 90 days to come", "raise it, or shorten --duration");
  if (block !== undefined && seconds / toSeconds(block) > 5 * MOST_BLOCKS)
    refuse({ file: "--block" }, "that makes over a million blocks", "lengthen it");
  const steps = sizeAndSimulate({
    ...options,
    incomingRate,
    seconds,
    delay: toSeconds(options.delay),
    jitter: toSeconds(options.jitter),
    bufferingSeconds: bufferingTime === undefined ? undefined : toSeconds(bufferingTime),
    blockSeconds: block === undefined ? Math.max(USUAL_BLOCK_SECONDS, seconds / MOST_BLOCKS) : toSeconds(block),
    adapts: options.adapt,
  });
  const result = await stepByStep(steps, context);
  return { result, text: () => summariseBuffer(result) };
}

async function filmNeeds(file: string, options: BufferRequest) {
  const incomingBitRate =
    options.incomingRate ?? refuse({ file: "buffer" }, "a film needs the rate of its line", "add --incoming-rate");
  const { spec } = await readFilm(file, { ...options, name: filmNameAfter(file), from: { file: "buffer" } });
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
