import { readFilmName } from "../../formats/film/name.ts";
import { defineCommand } from "../define-command.ts";
import { filmOptions } from "../film-options.ts";
import type { OptionValues } from "../options.ts";
import { operand, optional, outOption, readString, switchOption } from "../options.ts";

const options = {
  operand: operand("<file>", "a video, a playlist, an image sequence or a frame trace; or a folder or a glob of them"),
  ...filmOptions,
  name: optional("--name <name>", "the film's name", (given, place) => readFilmName(readString(given, place), place)),
  out: outOption("write NAME.inf and NAME.blocks there"),
  list: switchOption("--list", "add the films to the disc.dir or tape.dir of that folder"),
};

export type ImportRequest = OptionValues<typeof options>;

export const importFilm = defineCommand({
  name: "import",
  group: "Prepare a scenario",
  summary: "turn videos or frame traces into films",
  example: "news.mp4 --out my-studio/disc",
  options,
  load: () => import("./perform.ts"),
});
