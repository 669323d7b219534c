import { lstatSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { filmFiles } from "../../formats/film/film-files.ts";
import type { ImportedFilm } from "../../formats/video/import-film.ts";
import { InputError, refuse } from "../../support/problem.ts";
import { streamLines } from "../../support/text.ts";
import { prepareFolder, writeWhole } from "../../support/write-file.ts";

/** Writes NAME.inf and NAME.blocks, replacing only what an earlier import wrote. Returns their paths. */
export async function saveFilm({ spec, frames }: ImportedFilm, folder: string): Promise<string[]> {
  prepareFolder(folder);
  const contents = filmFiles(spec, { frames });
  const inf = join(folder, `${spec.name}.inf`);
  const blocks = join(folder, `${spec.name}.blocks`);

  // Scenarios find files in any letter case, so a twin in another case would be mixed up with ours.
  const taken = readdirSync(folder).map((name) => join(folder, name));
  const oursBefore = await beginsLike(blocks, contents.blocks);
  for (const file of taken.filter((path) => [inf, blocks].some((own) => own.toLowerCase() === path.toLowerCase()))) {
    const ours = oursBefore && (file === blocks || (file === inf && (await beginsLike(inf, contents.inf))));
    if (!ours)
      refuse(
        { file },
        "this file is in the way, and studiosim did not write it",
        "move it, or choose another --name or --out",
      );
  }

  // The .inf goes last, since it is what makes the film exist.
  writeWhole(blocks, contents.blocks);
  writeWhole(inf, contents.inf);
  return [inf, blocks];
}

async function beginsLike(file: string, content: string): Promise<boolean> {
  if (!lstatSync(file, { throwIfNoEntry: false })?.isFile()) return false;
  try {
    for await (const [first] of streamLines(file, { file })) return content.startsWith(`${first}\n`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return false;
}
