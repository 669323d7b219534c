import type { FilmSpec } from "../../../machines/media/film-spec.ts";
import { refuse } from "../../support/problem.ts";
import { cutIntoBlocks, usualFramesPerBlock } from "./blocks.ts";
import { isBinary } from "./containers/is-binary.ts";
import { readVideo } from "./containers/read-video.ts";
import type { Unit } from "./frames.ts";
import { readTrace } from "./read-trace.ts";
import { checkOptions, type ImportOptions } from "./source.ts";
import { timingOf } from "./timing.ts";

export interface ImportedFilm {
  readonly spec: FilmSpec;
  readonly frames: number;
  readonly bits: number;
  readonly blocks: number;
  /** The container or trace layout that the file turned out to be. */
  readonly layout: string;
  /** What the file's sizes were taken to count. */
  readonly unit: Unit;
  /** If so, the film was cut by time and its frame rate is the mean. */
  readonly variableFrameRate: boolean;
}

/** Makes a film with its real block sizes from a video file or a frame trace, told apart by content. */
export async function readFilm(file: string, options: ImportOptions): Promise<ImportedFilm> {
  const source = { ...options, file };
  checkOptions(source);
  const reading = await ((await isBinary(file)) ? readVideo(source) : readTrace(source));
  const { frames, layout, unit } = reading;

  const bits = frames.bits.reduce((sum, size) => sum + size, 0);
  if (bits === 0) refuse({ file }, "the file holds no video data", "check that it is the right file, and complete");
  if (!Number.isSafeInteger(bits)) refuse({ file }, "the frames add up to more than a petabyte", "check their sizes");

  const timing = timingOf(reading, source);
  const { frameRate } = timing;
  const framesPerBlock = options.gop ?? usualFramesPerBlock(frames, frameRate);
  const blockBits = cutIntoBlocks(frames, timing, framesPerBlock);
  return {
    spec: { name: options.name, frameRate, framesPerBlock, sizes: { kind: "listed", bits: blockBits } },
    frames: frames.count,
    bits,
    blocks: blockBits.length,
    layout,
    unit,
    variableFrameRate: timing.dueSeconds !== undefined,
  };
}
