import { randomUUID } from "node:crypto";
import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { refuse } from "../input/problem.ts";

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EEXIST: "a file is in the way",
  ENOTDIR: "a file is in the way",
  EISDIR: "a folder is in the way",
  ENOENT: "its folder does not exist",
  ENAMETOOLONG: "the name is too long",
  ENOSPC: "the disk is full",
  EROFS: "the disk is read-only",
};

/** The file ends up whole or as it was: the content goes to a neighbour, which then takes its name. */
export function writeWhole(file: string, content: string | Uint8Array): void {
  try {
    withScratchFile(dirname(file), content, (scratch) => renameSync(scratch, file));
  } catch (error) {
    refuse({ file }, `the file cannot be written, as ${causeOf(error)}`, "mend that, or choose another place");
  }
}

/** Creates the folder and tries it out, so that a long run does not end with nowhere to put its results. */
export function prepareFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    withScratchFile(folder, "", rmSync);
  } catch (error) {
    refuse({ file: folder }, `the folder cannot be written, as ${causeOf(error)}`, "mend that, or choose another");
  }
}

function withScratchFile(folder: string, content: string | Uint8Array, use: (scratch: string) => void): void {
  const scratch = join(folder, `.studiosim-${randomUUID()}.tmp`);
  try {
    writeFileSync(scratch, content, { flag: "wx" });
    use(scratch);
  } finally {
    rmSync(scratch, { force: true });
  }
}

function causeOf(error: unknown): string {
  if (!(error instanceof Error && "code" in error)) throw error;
  return CAUSES[String(error.code)] ?? `the system reports ${error.code}`;
}
