import { type Place, refuse } from "../../support/problem.ts";
import type { Unit } from "./frames.ts";

export type Tracks = "all" | "video";

export interface ImportOptions {
  /** The film's name. In a scenario, it is the NAME of its `Film.NAME.*` keys. */
  readonly name: string;
  /** Replaces the file's own times with a constant rate. */
  readonly fps?: number | undefined;
  readonly unit?: Unit | undefined;
  /** Frames in a block. */
  readonly gop?: number | undefined;
  /** `video` leaves out all but the picture. */
  readonly tracks?: Tracks | undefined;
  /** Where the user named the file. */
  readonly from: Place;
}

/** A file to import, and what the user said about it. */
export interface Source extends ImportOptions {
  readonly file: string;
  /** Tells of a doubt about the result. */
  warn(what: string, advice: string): void;
}

export const MIN_FPS = 0.001;
export const MAX_FPS = 1000;
const MAX_GOP = 100_000;

/** An option under both its names, since a film comes from the command line or from a scenario. */
export const option = ({ name }: ImportOptions, key: "fps" | "unit" | "gop" | "tracks"): string =>
  `--${key} (in a scenario, Film.${name}.${key})`;

export const fpsAdvice = (source: ImportOptions): string => `give the frame rate with ${option(source, "fps")}`;

const unitAdvice = (source: Source): string => `say bits or bytes with ${option(source, "unit")}`;

export function checkOptions(source: ImportOptions): void {
  const { fps, gop, from } = source;
  if (fps !== undefined && !(fps >= MIN_FPS && fps <= MAX_FPS)) {
    refuse(
      from,
      `a frame rate of ${fps} is out of range`,
      `set ${option(source, "fps")} from ${MIN_FPS} to ${MAX_FPS}`,
    );
  }
  if (gop !== undefined && !(Number.isInteger(gop) && gop >= 1 && gop <= MAX_GOP)) {
    const advice = `set ${option(source, "gop")} to a whole number from 1 to ${MAX_GOP}`;
    refuse(from, `a block cannot have ${gop} frames`, advice);
  }
}

/** For a file that leaves no doubt about its unit, so that an option which disagrees is a mistake. */
export function statedUnit(source: Source, unit: Unit, place: Place = { file: source.file }): Unit {
  if (source.unit !== undefined && source.unit !== unit) {
    refuse(place, `the sizes are in ${unit}, not ${source.unit}`, `leave out ${option(source, "unit")}`);
  }
  return unit;
}

/** For a file that is silent about its unit. If it has no times either, one message asks for both. */
export function givenUnit(source: Source, place: Place, { timed }: { timed: boolean }): Unit {
  if (source.unit !== undefined) return source.unit;
  if (timed || source.fps !== undefined) return refuse(place, "the sizes have no unit", unitAdvice(source));
  return refuse(place, "the trace has no unit and no frame rate", `${unitAdvice(source)} and ${fpsAdvice(source)}`);
}
