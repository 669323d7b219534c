import { join } from "node:path";
import type { Command } from "../../../machines/client/script.ts";
import type { FilmSpec } from "../../../machines/media/film-spec.ts";
import { readDescribedFilm } from "../../formats/film/described-film.ts";
import { readScriptFile } from "../../formats/script/script-file.ts";
import type { Findings } from "../../support/findings.ts";
import { findFile, shortPath } from "../../support/paths.ts";
import type { Place } from "../../support/problem.ts";
import { matchIgnoringCase, nearest, quote } from "../../support/wording.ts";
import type { ScriptedClient } from "../scenario.ts";
import type { FoundScript } from "./find-scripts.ts";

/** Reads the scripts, and ties the names in them to the server's films and to the footage that clients record. */
export async function readClients(
  found: readonly FoundScript[],
  films: readonly FilmSpec[],
  findings: Findings,
): Promise<ScriptedClient[]> {
  const scripts = found.map(({ id, file, home }) => {
    return { id, home, lines: findings.attempt(() => readScriptFile(file, { file }, findings)) ?? [] };
  });
  const recorded = scripts.flatMap(({ lines }) =>
    lines.flatMap(({ command }) => (command.verb === "MS_REC" ? [command.footage] : [])),
  );
  const filmNamed = filmNamer([...new Set([...films.map(({ name }) => name), ...recorded])], findings);
  const footageNamed = footageFinder(films, findings);

  const clients: ScriptedClient[] = [];
  for (const { id, home, lines } of scripts) {
    const script: Command[] = [];
    for (const { command, place } of lines) {
      if (command.verb === "MS_PLAY") script.push({ ...command, film: filmNamed(command.film, place) });
      else if (command.verb !== "MS_REC") script.push(command);
      else {
        const footage = await footageNamed(command.footage, home, place);
        if (footage !== undefined) script.push({ ...command, footage });
      }
    }
    clients.push({ id, script });
  }
  return clients;
}

/** Asking for a film that nobody has is the server's to refuse, so it earns only a warning, once for each name. */
function filmNamer(names: readonly string[], findings: Findings): (typed: string, place: Place) => string {
  const meanings = new Map(names.map((name) => [name, name]));
  return (typed, place) => {
    const name = meanings.get(typed) ?? matchIgnoringCase(typed, names);
    if (name === undefined) {
      const meant = nearest(typed, names);
      const advice = meant ? `did you mean ${meant}?` : "the server will answer with an error";
      findings.warn(place, `no film or recording is named ${quote(typed)}`, advice);
    }
    meanings.set(typed, name ?? typed);
    return name ?? typed;
  };
}

/** Recording under a taken name is the server's to refuse too, so a stored film can stand in for the footage. */
function footageFinder(films: readonly FilmSpec[], findings: Findings) {
  const known = new Map<string, FilmSpec | undefined>();

  async function find(name: string, home: string, place: Place): Promise<FilmSpec | undefined> {
    const inf = findFile(home, `${name}.inf`);
    if (inf !== undefined) return readDescribedFilm(name, inf, place, findings);
    const taken = matchIgnoringCase(
      name,
      films.map((film) => film.name),
    );
    if (taken === undefined) {
      findings.mistake(
        place,
        `there is no footage to record as ${quote(name)}`,
        `add ${shortPath(join(home, name.slice(0, 255)))}.inf`,
      );
    }
    return films.find((film) => film.name === taken);
  }

  return async (name: string, home: string, place: Place) => {
    const key = `${home}\n${name}`;
    if (!known.has(key)) known.set(key, await find(name, home, place));
    return known.get(key);
  };
}
