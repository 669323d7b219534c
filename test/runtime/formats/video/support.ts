import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { type ImportedFilm, readFilm } from "../../../../runtime/formats/video/import-film.ts";
import type { ImportOptions } from "../../../../runtime/formats/video/source.ts";

export type Options = Pick<ImportOptions, "fps" | "unit" | "gop" | "tracks">;

export const range = (count: number): number[] => Array.from({ length: count }, (_, at) => at);

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export const blocksOf = ({ spec: { sizes } }: ImportedFilm): number[] =>
  sizes.kind === "listed" ? Array.from(sizes.bits) : [];

export const importFile = (file: string, options: Options = {}) =>
  readFilm(file, { name: "clip", from: { file: "omnetpp.ini", line: 7 }, tracks: "video", ...options });

/** A folder that lasts as long as the calling test file. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "studiosim-import-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const write = (content: string | Buffer, name = "trace.txt") => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  return {
    folder,
    write,
    importText: (content: string | Buffer, options?: Options) => importFile(write(content), options),
  };
}
