import { toSeconds } from "../../../machines/core/units.ts";
import { codecRates } from "../../../machines/media/codecs.ts";
import type { FilmSpec } from "../../../machines/media/film-spec.ts";
import { constantRateSizes } from "../../formats/film/constant-rate.ts";
import { checkFilmLimits } from "../../formats/film/limits.ts";
import type { Findings } from "../../support/findings.ts";
import { shortPath } from "../../support/paths.ts";
import { type Place, refuse } from "../../support/problem.ts";
import { quote } from "../../support/wording.ts";
import type { Configuration } from "../configuration/configuration.ts";
import { keyOf, nameIn } from "../configuration/declarations.ts";
import { filmParameters } from "../parameters.ts";

const USUAL_FRAME_RATE = 25;

type Key = keyof typeof filmParameters;

/** The film that the `Film.NAME` keys describe. Undefined if one of their values was refused. */
export async function readIniFilm(
  { name, place }: { name: string; place: Place },
  configuration: Configuration,
  findings: Findings,
): Promise<FilmSpec | undefined> {
  const { source, unit, fps, gop, codec, duration, sequence, ...given } = configuration.settings(filmParameters, name);
  const bitRate = given.bitRate ?? (codec && codecRates[codec]);
  const ruleFor = (key: Key) => configuration.ruleFor(filmParameters[key], name);
  const written = (key: Key) => keyOf(filmParameters[key], name);

  /** A pattern such as `Film.*.duration` is meant for the films that it suits. */
  function forbid(keys: readonly Key[], reason: string): void {
    for (const key of keys) {
      const rule = ruleFor(key);
      if (!rule?.keys.some((plain) => nameIn(plain, filmParameters[key]))) continue;
      findings.mistake(rule.entry.place, `${written(key)} ${reason}`, "leave it out");
    }
  }

  if (source !== undefined) {
    forbid(["bitRate", "codec", "duration"], `cannot go with ${written("source")}`);
    const from = ruleFor("source")?.entry.place ?? place;
    const file = shortPath(source);
    // The video readers are slow to load, and most runs need none.
    const { readFilm } = await import("../../formats/video/import-film.ts");
    const film = await readFilm(file, { name, fps, unit, gop, from });
    const { spec, frames, bits } = film;
    const blocks = spec.sizes.kind === "listed" ? spec.sizes.bits.length : spec.sizes.blocks;
    checkFilmLimits({ blocks, blockSeconds: spec.framesPerBlock / spec.frameRate, bits }, from);
    findings.notices.push(`${name}: read ${frames} frames from ${file} as ${film.layout}, with sizes in ${film.unit}`);
    return { ...spec, isSequence: sequence };
  }

  if (!(ruleFor("bitRate") || ruleFor("codec")) || !ruleFor("duration")) {
    const advice = `set ${written("source")}, or both ${written("bitRate")} and ${written("duration")}`;
    refuse(place, `the film ${quote(name)} is not fully described`, advice);
  }
  if (given.bitRate !== undefined) forbid(["codec"], `cannot go with ${written("bitRate")}`);
  forbid(["unit"], "applies only to a film with a source");
  if (bitRate === undefined || duration === undefined) return undefined;
  const frameRate = fps ?? USUAL_FRAME_RATE;
  const framesPerBlock = gop ?? Math.max(1, Math.round(frameRate));
  const sizes = constantRateSizes(bitRate, toSeconds(duration), framesPerBlock / frameRate, place);
  return { name, frameRate, framesPerBlock, sizes, isSequence: sequence };
}
