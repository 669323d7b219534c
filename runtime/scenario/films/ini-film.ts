import { remembered } from "../../../machines/core/containers/remembered.ts";
import { toSeconds } from "../../../machines/core/units.ts";
import type { FilmSpec } from "../../../machines/media/film-spec.ts";
import { constantRateSizes } from "../../formats/film/constant-rate.ts";
import { checkFilmLimits } from "../../formats/film/limits.ts";
import type { ImportedFilm } from "../../formats/video/import-film.ts";
import type { Findings } from "../../support/findings.ts";
import { shortPath } from "../../support/paths.ts";
import { type Place, refuse } from "../../support/problem.ts";
import { quote } from "../../support/wording.ts";
import type { Configuration } from "../configuration/configuration.ts";
import { keyOf } from "../configuration/declarations.ts";
import { filmParameters } from "../parameters.ts";
import { forbid, readAudio, readContent } from "./content.ts";

/** By file and by how it was read. */
export type ReadVideos = Map<string, Promise<ImportedFilm>>;

type Key = keyof typeof filmParameters;

/** The film that the `Film.NAME` keys describe. Undefined if one of their values was refused. */
export async function readIniFilm(
  { name, place }: { name: string; place: Place },
  configuration: Configuration,
  findings: Findings,
  videos: ReadVideos,
): Promise<FilmSpec | undefined> {
  const { source, unit, fps, gop, duration, sequence, bitRate } = configuration.settings(filmParameters, name);
  const ruleFor = (key: Key) => configuration.ruleFor(filmParameters[key], name);
  const written = (key: Key) => keyOf(filmParameters[key], name);

  const forbidKeys = (keys: readonly Key[], reason: string) =>
    forbid(
      configuration,
      findings,
      name,
      keys.map((key) => filmParameters[key]),
      reason,
    );

  if (source !== undefined) {
    forbidKeys(["bitRate", "codec", "format", "duration"], `cannot go with ${written("source")}`);
    const from = ruleFor("source")?.entry.place ?? place;
    const file = shortPath(source);
    // The video readers are slow to load, and most runs need none.
    const { readFilm } = await import("../../formats/video/import-film.ts");
    const film = await remembered(videos, JSON.stringify([file, name, fps, unit, gop]), () =>
      readFilm(file, { name, fps, unit, gop, from }),
    );
    const { spec, frames, bits } = film;
    const blocks = spec.sizes.kind === "listed" ? spec.sizes.bits.length : spec.sizes.blocks;
    checkFilmLimits({ blocks, blockSeconds: spec.framesPerBlock / spec.frameRate, bits }, from);
    findings.notices.push(`${name}: read ${frames} frames from ${file} as ${film.layout}, with sizes in ${film.unit}`);
    const audio = configuration.value(filmParameters.audio, name);
    const audioRate =
      audio === undefined ? 0 : readAudio(audio, written("audio"), ruleFor("audio")?.entry.place ?? place);
    return audioRate > 0 || sequence ? { ...withSound(spec, audioRate), isSequence: sequence } : spec;
  }

  if (!(ruleFor("bitRate") || ruleFor("codec")) || !ruleFor("duration")) {
    const advice = `set ${written("source")}, or both ${written("bitRate")} and ${written("duration")}`;
    refuse(place, `the film ${quote(name)} is not fully described`, advice);
  }
  if (bitRate !== undefined) forbidKeys(["codec"], `cannot go with ${written("bitRate")}`);
  if (ruleFor("format")) forbidKeys(["fps"], `cannot go with ${written("format")}`);
  forbidKeys(["unit"], "applies only to a film with a source");
  const { pictureRate, audioRate, ...content } = readContent(configuration, filmParameters, { name, place });
  if (pictureRate === undefined || duration === undefined) return undefined;
  const frameRate = ruleFor("format") ? content.frameRate : (fps ?? content.frameRate);
  const framesPerBlock = gop ?? Math.max(1, Math.round(frameRate));
  const sizes = constantRateSizes(pictureRate + audioRate, toSeconds(duration), framesPerBlock / frameRate, place);
  return { name, frameRate, framesPerBlock, sizes, isSequence: sequence ?? content.isSequence };
}

function withSound(spec: FilmSpec, audioRate: number): FilmSpec {
  const { sizes, framesPerBlock, frameRate } = spec;
  if (sizes.kind !== "listed") return spec;
  const sound = Math.round((audioRate * framesPerBlock) / frameRate);
  return { ...spec, sizes: { kind: "listed", bits: Float64Array.from(sizes.bits, (bits) => bits + sound) } };
}
