import { dirname, join } from "node:path";
import type { FilmSpec } from "../../../machines/media/film-spec.ts";
import type { Findings } from "../../support/findings.ts";
import { findFile } from "../../support/paths.ts";
import type { Place } from "../../support/problem.ts";
import { unquote } from "../../support/quotes.ts";
import { readStatements } from "../../support/statements.ts";
import { quote } from "../../support/wording.ts";
import { readDescribedFilm } from "./described-film.ts";

export interface ListedFilm {
  readonly spec: FilmSpec;
  readonly place: Place;
}

/** disc.dir or tape.dir: one film's name a line, each with NAME.inf beside it. */
export async function readDirFile(file: string, from: Place, findings: Findings): Promise<ListedFilm[]> {
  const lines = findings.attempt(() => readStatements(file, from)) ?? [];
  const films: ListedFilm[] = [];
  const names = new Set<string>();
  for (const [index, { text, place }] of lines.entries()) {
    const name = unquote(text);
    if (names.has(name)) {
      findings.warn(place, `${quote(name)} is listed twice`, "remove this line");
      continue;
    }
    names.add(name);
    const inf = findFile(dirname(file), `${name}.inf`);
    if (inf !== undefined) {
      const spec = await readDescribedFilm(name, inf, place, findings);
      if (spec !== undefined) films.push({ spec, place });
    } else if (index === 0 && lines.length > 1 && looksLikeTitle(text)) findings.passOverTitle(place);
    else
      findings.mistake(
        place,
        `the film ${quote(name)} has no .inf file`,
        `add ${join(dirname(file), name.slice(0, 255))}.inf`,
      );
  }
  return films;
}

const looksLikeTitle = (text: string): boolean => /^[^"].*\s|:$/.test(text);
