import { isDeepStrictEqual } from "node:util";
import { type ListedFilm, readDirFile } from "../../formats/film/dir-file.ts";
import type { Findings } from "../../support/findings.ts";
import { findFile, isFolder, namesInFolder, shortPath } from "../../support/paths.ts";
import { describePlace } from "../../support/problem.ts";
import { unquote } from "../../support/quotes.ts";
import { foldCase, quote } from "../../support/wording.ts";
import type { Configuration } from "../configuration/configuration.ts";
import { filmParameters, folderParameters } from "../parameters.ts";
import type { StoredFilm } from "../scenario.ts";
import type { Videos } from "./ini-film.ts";
import { readIniFilms } from "./ini-film.ts";

type Store = "disc" | "tape";

/** The films that the server starts with: those of disc.dir, of tape.dir and of the ini file, in that order. */
export async function readFilms(
  configuration: Configuration,
  findings: Findings,
  videos: Videos = { read: new Map() },
): Promise<StoredFilm[]> {
  const films = new Map<string, StoredFilm>();
  const add = (film: ListedFilm, store: Store) =>
    films.set(film.spec.name, { ...film, onDisk: store === "disc", onTape: store === "tape" });

  for (const film of await readStore("disc", configuration, findings)) add(film, "disc");

  for (const film of await readStore("tape", configuration, findings)) {
    const onDisk = films.get(film.spec.name);
    if (onDisk === undefined) add(film, "tape");
    else {
      films.set(film.spec.name, { ...onDisk, onTape: true });
      if (isDeepStrictEqual(onDisk.spec, film.spec)) continue;
      findings.warn(
        film.place,
        `${quote(film.spec.name)} differs from its copy on disk, which is used`,
        "make them alike",
      );
    }
  }

  const members = configuration.namesIn(filmParameters);
  for (const { name, place } of members) {
    const listed = films.get(name);
    if (listed !== undefined) {
      const what = `the film ${quote(name)} is already listed at ${describePlace(listed.place)}`;
      findings.mistake(place, what, "describe it in one place only");
      continue;
    }
    const isTaken = (wish: string) =>
      wish !== name &&
      [...films.keys(), ...members.map((member) => member.name)].some((other) => foldCase(other) === foldCase(wish));
    const specs = await findings.attemptAsync(() =>
      readIniFilms({ name, place }, configuration, findings, videos, isTaken),
    );
    for (const spec of specs ?? []) add({ spec, place }, configuration.value(filmParameters.store, name));
  }
  return [...films.values()];
}

/** A store's folder may be absent, unless the user chose its name. */
async function readStore(store: Store, configuration: Configuration, findings: Findings): Promise<ListedFilm[]> {
  const root = configuration.value(folderParameters.root);
  const folder = configuration.value(folderParameters[store], undefined, root);
  const list = findFile(folder, `${store}.dir`);
  if (list !== undefined) return readDirFile(list, { file: list }, findings);

  const [parameter, missing] = isFolder(root) ? [folderParameters[store], folder] : [folderParameters.root, root];
  const named = configuration.ruleFor(parameter)?.entry;
  if (named && unquote(named.value) !== parameter.default && !isFolder(missing)) {
    findings.mistake(named.place, `there is no folder ${shortPath(missing)}`, `correct ${parameter.key}`);
  } else if (namesInFolder(folder).some((name) => /\.inf$/i.test(name))) {
    findings.warn({ file: shortPath(folder) }, `there is no ${store}.dir, so no film here is used`, "list them in one");
  }
  return [];
}
