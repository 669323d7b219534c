import { readdirSync } from "node:fs";
import { join } from "node:path";
import { filmNameAfter } from "../../formats/film/name.ts";
import type { ImportedFilm } from "../../formats/video/import-film.ts";
import { readFilm } from "../../formats/video/import-film.ts";
import { OutFolder } from "../../support/out-folder.ts";
import { refuse } from "../../support/problem.ts";
import { readLines } from "../../support/text.ts";
import type { Answer, Context } from "../command.ts";
import type { ImportRequest } from "./command.ts";
import { saveFilm } from "./files.ts";

export async function perform(
  options: ImportRequest,
  context: Context,
): Promise<Answer<ReturnType<typeof toDocument>>> {
  const { operand: file, name = filmNameAfter(file), out } = options;
  if (out?.trim() === "") refuse({ file: "--out" }, "the folder has no name", "name one, such as disc");
  const film = await readFilm(file, { ...options, name, from: { file: "import" } });
  context.signal?.throwIfAborted();
  const files = out === undefined ? [] : await saveFilm(film, context.discardAtEnd(new OutFolder(out)));
  return { result: toDocument(film, files), text: () => summarise(film, files), remarks: [nextStep(name, out)] };
}

function toDocument({ spec, frames, bits, blocks, layout, unit, variableFrameRate }: ImportedFilm, files: string[]) {
  const { name, frameRate, framesPerBlock } = spec;
  const seconds = frames / frameRate;
  return {
    format: 1,
    name,
    layout,
    unit,
    frames,
    bits,
    frameRate,
    variableFrameRate,
    blocks,
    framesPerBlock,
    seconds,
    files,
  };
}

function summarise({ spec, frames, bits, blocks, layout, unit, variableFrameRate }: ImportedFilm, files: string[]) {
  const show = (value: number) => value.toLocaleString("en-US", { maximumFractionDigits: 3 });
  const seconds = frames / spec.frameRate;
  const cut = variableFrameRate ? "cut by time" : `${spec.framesPerBlock} frames each`;
  return [
    `${spec.name}: read as ${layout}, sizes in ${unit}`,
    `  frames  ${show(frames)} at ${variableFrameRate ? "a mean of " : ""}${show(spec.frameRate)} a second, ${show(seconds)} s`,
    `  bits    ${show(bits)}, ${show(bits / seconds / 1e6)} Mbit/s`,
    `  blocks  ${show(blocks)} of ${show(spec.framesPerBlock / spec.frameRate)} s, ${cut}`,
    ...files.map((file) => `  wrote   ${file}`),
  ];
}

function nextStep(name: string, folder: string | undefined): string {
  if (folder === undefined) return `Nothing was written; add --out FOLDER for ${name}.inf and ${name}.blocks.`;
  const listing = readdirSync(folder).find((entry) => /^(?:disc|tape)\.dir$/i.test(entry));
  if (listing === undefined) {
    return `To use the film, keep both files in a scenario's disc or tape folder and add the line "${name}" to the disc.dir or tape.dir there.`;
  }
  const file = join(folder, listing);
  const listed = readLines(file, { file }).some(({ text }) => text.trim() === name);
  return listed ? `${file} already lists ${name}.` : `To use the film, add the line "${name}" to ${file}.`;
}
