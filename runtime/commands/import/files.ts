import { lstatSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { filmFiles } from "../../formats/film/film-files.ts";
import type { ImportedFilm } from "../../formats/video/import-film.ts";
import type { OutFolder } from "../../support/out-folder.ts";
import { InputError, refuse } from "../../support/problem.ts";
import { streamLines } from "../../support/text.ts";

/** Writes NAME.inf and NAME.blocks, replacing only what an earlier import wrote. Returns their paths. */
export async function saveFilm({ spec, frames }: ImportedFilm, out: OutFolder): Promise<string[]> {
  const folder = out.path;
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

  // Both were checked above, more closely than their beginnings would tell.
  out.open(basename(blocks), /^/).write(contents.blocks);
  out.open(basename(inf), /^/).write(contents.inf);
  out.commit();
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
