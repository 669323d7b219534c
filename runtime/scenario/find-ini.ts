import { existsSync } from "node:fs";
import { join } from "node:path";
import { findFile, isFolder, namesInFolder, shortPath } from "../support/paths.ts";
import { refuse } from "../support/problem.ts";
import { matchIgnoringCase, nearest } from "../support/wording.ts";
import { fixtureFolder, fixtureNames, INI_NAME } from "./fixtures.ts";

/** The ini file that a folder, a file or a fixture's name stands for. The user's own scenario comes before ours. */
export function findIni(source: string): string {
  const place = { file: source };
  if (existsSync(source) && !isFolder(source)) return source;

  const inis = namesInFolder(source).filter((name) => /\.ini$/i.test(name));
  const ini = inis.length === 1 ? inis[0] : matchIgnoringCase(INI_NAME, inis);
  if (ini !== undefined) return join(source, ini);
  if (inis.length > 1) refuse(place, `this folder has no ${INI_NAME}`, `name one of ${inis.join(", ")}`);

  const fixture = fixtureFolder(source);
  if (fixture !== undefined) return shortPath(join(fixture, INI_NAME));
  if (isFolder(source)) refuse(place, `this folder has no ${INI_NAME}`, "add one, or start a scenario with init");

  const otherCase = source === "" ? undefined : findFile(".", source);
  if (otherCase !== undefined) return findIni(otherCase);
  const meant = nearest(source, ["fixture", ...fixtureNames()]);
  const advice = meant ? `did you mean ${meant}?` : `name a folder, an ini file or one of ${fixtureNames().join(", ")}`;
  return refuse(place, "there is no such scenario", advice);
}
