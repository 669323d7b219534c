import { readFilmName } from "../../formats/film/name.ts";
import { defineCommand } from "../define-command.ts";
import { filmOptions } from "../film-options.ts";
import type { OptionValues } from "../options.ts";
import { operand, optional, outOption, readString } from "../options.ts";

const options = {
  operand: operand("<file>", "a video file or a frame trace"),
  ...filmOptions,
  name: optional("--name <name>", "the film's name", (given, place) => readFilmName(readString(given, place), place)),
  out: outOption("write NAME.inf and NAME.blocks there"),
};

export type ImportRequest = OptionValues<typeof options>;

export const importFilm = defineCommand({
  name: "import",
  group: "Prepare a scenario",
  summary: "turn a video file or a frame trace into a film",
  example: "news.mp4 --out my-studio/disc",
  options,
  load: () => import("./perform.ts"),
});
