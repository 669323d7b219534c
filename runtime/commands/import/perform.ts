import { readdirSync } from "node:fs";
import { join, parse } from "node:path";
import type { Unit } from "../../formats/video/frames.ts";
import { type ImportedFilm, importFilm } from "../../formats/video/import-film.ts";
import { readNumber } from "../../support/number.ts";
import { refuse } from "../../support/problem.ts";
import { readLines } from "../../support/text.ts";
import { quote } from "../../support/wording.ts";
import { saveFilm } from "./files.ts";

export interface ImportCommandOptions {
  readonly fps?: string;
  readonly unit?: string;
  readonly gop?: string;
  readonly name?: string;
  readonly out?: string;
  readonly json?: boolean;
}

const MAX_NAME_LENGTH = 60;
/** A name is one word in a script, part of a key in an ini file, and never a path. */
const NAME = /^[\p{L}\d_][\p{L}\p{M}\d_.-]*$/u;

export const importAs = (file: string, { fps, unit, gop, name }: ImportCommandOptions) =>
  importFilm(file, {
    name: name === undefined ? nameAfter(file) : readName(name),
    fps: fps === undefined ? undefined : readFrameRate(fps),
    unit: unit === undefined ? undefined : readUnit(unit),
    gop: gop === undefined ? undefined : readNumber(gop, { file: "--gop" }, "the GoP length"),
    from: { file: "import" },
  });

export async function importCommand(file: string, options: ImportCommandOptions): Promise<void> {
  const { out } = options;
  if (out?.trim() === "") refuse({ file: "--out" }, "the folder has no name", "name one, such as disc");
  const film = await importAs(file, options);
  const files = out === undefined ? [] : await saveFilm(film, out);
  process.stdout.write(options.json ? `${JSON.stringify(toDocument(film, files), null, 2)}\n` : summarise(film, files));
  if (options.json) process.stderr.write(`Read as ${film.layout}, sizes in ${film.unit}.\n`);
  process.stderr.write(`${nextStep(film.spec.name, out)}\n`);
}

function nameAfter(file: string): string {
  const word = parse(file).name.replace(/[^\p{L}\p{M}\d_-]+/gu, "_");
  return word.slice(0, MAX_NAME_LENGTH).replace(/^[_-]+|_+$/g, "") || "film";
}

function readName(name: string): string {
  if (NAME.test(name) && name.length <= MAX_NAME_LENGTH) return name;
  const advice = `use up to ${MAX_NAME_LENGTH} letters, digits, "_", "-" or ".", and choose the folder with --out`;
  return refuse({ file: "--name" }, `${quote(name)} cannot name a film`, advice);
}

/** A number, or a fraction as ffprobe prints it: 30000/1001. */
function readFrameRate(text: string): number {
  const [, frames = text, seconds = "1"] = /^([^/]+)\/([^/]+)$/.exec(text) ?? [];
  const read = (part: string) => readNumber(part, { file: "--fps" }, "the frame rate");
  return read(frames) / read(seconds);
}

function readUnit(text: string): Unit {
  if (/^bits?$/i.test(text.trim())) return "bits";
  if (/^bytes?$/i.test(text.trim())) return "bytes";
  return refuse({ file: "--unit" }, `${quote(text)} is no unit of size`, "write bits or bytes");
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
  const lines = [
    `${spec.name}: read as ${layout}, sizes in ${unit}`,
    `  frames  ${show(frames)} at ${variableFrameRate ? "a mean of " : ""}${show(spec.frameRate)} a second, ${show(seconds)} s`,
    `  bits    ${show(bits)}, ${show(bits / seconds / 1e6)} Mbit/s`,
    `  blocks  ${show(blocks)} of ${show(spec.framesPerBlock / spec.frameRate)} s, ${cut}`,
    ...files.map((file) => `  wrote   ${file}`),
  ];
  return `${lines.join("\n")}\n`;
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
