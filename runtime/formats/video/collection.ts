import { existsSync } from "node:fs";
import { basename, dirname, extname, resolve } from "node:path";
import { isDynamicPattern } from "tinyglobby";
import { present } from "../../../machines/core/chart.ts";
import { filesNamed } from "../../support/glob.ts";
import { isFolder, shortPath } from "../../support/paths.ts";
import type { Problem } from "../../support/problem.ts";
import { InputError } from "../../support/problem.ts";
import type { Progress } from "../../support/steps.ts";
import { foldCase } from "../../support/wording.ts";
import { filmNameFor } from "../film/name.ts";
import type { ImportedFilm } from "./import-film.ts";
import { filmOf } from "./import-film.ts";
import type { Medium } from "./media.ts";
import { mediumIn, sequenceMedium } from "./media.ts";
import { framesNamedBy, sequencesAmong } from "./sequence.ts";
import type { ImportOptions } from "./source.ts";
import { checkOptions } from "./source.ts";

const OUR_OWN = /\.(?:inf|blocks)$|(?:^|[/\\])(?:disc|tape)\.dir$/i;

export interface FoundFilm extends ImportedFilm {
  readonly file: string;
}

export interface Collection {
  readonly films: readonly FoundFilm[];
  /** Why each of the other files is no film. */
  readonly skipped: readonly Problem[];
}

export interface Watcher {
  readonly signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

/**
 * The films that a name stands for: a file, a folder with the folders in it, a glob, or the frames of a sequence. Each is named
 * after its file, unless `isTaken` says that this name is in use.
 */
export async function readCollection(
  name: string,
  options: ImportOptions,
  { signal, onProgress }: Watcher = {},
  isTaken = (_name: string) => false,
): Promise<Collection> {
  checkOptions(options);
  const files =
    framesNamedBy(name, options.from) ??
    filesNamed(name, options.from, { isMeant: (file) => !OUR_OWN.test(file), noun: "files", isDeep: true });
  const skipped: Problem[] = [];
  const skipping = <Value>(file: string, work: Promise<Value>) =>
    work.catch((error: unknown) => {
      if (!(error instanceof InputError) || !standsForMany(name)) throw error;
      const { place, what, advice } = present(error.problems[0], "problem");
      skipped.push({
        place: place.file === file ? place : { file },
        what: `skipped, since ${what}`,
        advice: forOneFile(advice),
      });
      return undefined;
    });

  const { sequences, others } = sequencesAmong(files, basename(name));
  const found = sequences.map(sequenceMedium);
  for (const file of others) {
    const medium = await skipping(file, mediumIn(file, options.from));
    if (medium) found.push(medium);
  }
  // A playlist's segments are no films of their own.
  const included = new Set(
    found.slice(sequences.length).flatMap(({ parts }) => parts.slice(1).map((part) => resolve(part))),
  );
  const media = found.filter(({ file }) => !included.has(resolve(file)));

  const films: FoundFilm[] = [];
  const names = new Set<string>();
  for (const [done, medium] of media.entries()) {
    if (media.length > 1) onProgress?.({ done, total: media.length, noun: "files" });
    const film = await skipping(medium.file, filmOf(medium, options));
    signal?.throwIfAborted();
    if (!film) continue;
    const own = freeName(medium, (name) => names.has(foldCase(name)) || isTaken(name));
    names.add(foldCase(own));
    const warnings = film.warnings.map((one) => (media.length > 1 ? { ...one, advice: forOneFile(one.advice) } : one));
    films.push({ ...film, warnings, file: medium.file, spec: { ...film.spec, name: own } });
  }
  if (films.length > 0) return { films, skipped };
  const none = {
    place: options.from,
    what: `${shortPath(name)} holds no film`,
    advice: "name video files, playlists, image sequences or frame traces",
  };
  throw new InputError([none, ...skipped.slice(0, 10)]);
}

/** An option would change every film of the collection. */
const forOneFile = (advice: string) => (advice.includes(" --") ? `${advice}, naming this file alone` : advice);

const standsForMany = (name: string) => isFolder(name) || (!existsSync(name) && isDynamicPattern(name));

/** Its title, or else that with its extension, its folder or a number. */
function freeName({ file, title }: Medium, isTaken: (name: string) => boolean): string {
  const wishes = [title, `${title}_${extname(file).slice(1)}`, `${basename(dirname(resolve(file)))}_${title}`].map(
    filmNameFor,
  );
  for (let index = 0; ; index++) {
    const name = wishes[index] ?? `${filmNameFor(title.slice(0, 50))}_${index - 1}`;
    if (!isTaken(name)) return name;
  }
}
