import { createHash, randomUUID } from "node:crypto";
import { statSync } from "node:fs";
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { deserialize, serialize } from "node:v8";
import { codeDigest } from "../../support/package.ts";
import { INSTALL_FFMPEG } from "./containers/read-video.ts";
import type { ImportedFilm } from "./import-film.ts";
import type { Medium } from "./media.ts";
import type { ImportOptions } from "./source.ts";

const KEPT_MS = 90 * 86_400_000;
const ENTRY = /^[\da-f]{64}\.film/;

function cacheFolder(): string | undefined {
  const { STUDIOSIM_CACHE: chosen, XDG_CACHE_HOME: caches } = process.env;
  return chosen === "off" ? undefined : chosen || join(caches || join(homedir(), ".cache"), "studiosim");
}

async function store(folder: string, entry: string, film: ImportedFilm): Promise<void> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const unfinished = `${entry}.${randomUUID()}`;
  await writeFile(unfinished, serialize(film));
  await rename(unfinished, entry);
  for (const name of (await readdir(folder)).filter((name) => ENTRY.test(name)))
    if ((await stat(join(folder, name))).mtimeMs < Date.now() - KEPT_MS) await rm(join(folder, name));
}

/** The film as it was read before, if neither its files nor studiosim have changed. A cache that fails costs only time. */
export async function cachedFilm(
  { file, parts }: Medium,
  { name, fps, unit, gop, tracks }: ImportOptions,
  read: () => Promise<ImportedFilm>,
): Promise<ImportedFilm> {
  const folder = cacheFolder();
  if (folder === undefined) return read();
  const hash = createHash("sha256").update(JSON.stringify([codeDigest(), file, name, fps, unit, gop, tracks]));
  for (const part of parts) {
    const stats = statSync(part, { throwIfNoEntry: false });
    hash.update(JSON.stringify([resolve(part), stats?.size, stats?.mtimeMs, stats?.ctimeMs]));
  }
  const entry = join(folder, `${hash.digest("hex")}.film`);
  const kept = await readFile(entry)
    .then((bytes) => deserialize(bytes) as ImportedFilm)
    .catch(() => undefined);
  if (kept) return kept;
  const film = await read();
  // Once FFmpeg is installed, the same file may give another film.
  if (!film.warnings.some(({ advice }) => advice === INSTALL_FFMPEG)) await store(folder, entry, film).catch(() => {});
  return film;
}
