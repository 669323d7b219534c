import { randomUUID } from "node:crypto";
import { closeSync, mkdirSync, openSync, readSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { refuse } from "./problem.ts";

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

const BUFFERED_CHARACTERS = 1 << 16;

/** From each scratch file to the file that it is to become. */
const unfinished = new Map<string, string>();
process.on("exit", () => {
  for (const scratch of unfinished.keys()) rmSync(scratch, { force: true });
});

export interface TextFile {
  write(text: string): void;
}

/** A file that ends up whole or as it was: the content goes to a neighbour, which takes its name on `finish`. */
export class WholeFile {
  private readonly file: string;
  /** Absent for a pipe or a device, which is written directly. */
  private readonly scratch: string | undefined;
  private readonly descriptor: number;
  private buffer = "";

  constructor(file: string) {
    this.file = file;
    const existing = this.attempt(() => statSync(file, { throwIfNoEntry: false }));
    this.scratch = existing && !existing.isFile() ? undefined : scratchIn(dirname(file));
    this.descriptor = this.attempt(() => openSync(this.scratch ?? file, this.scratch ? "wx" : "w"));
    if (this.scratch) unfinished.set(this.scratch, resolve(file));
  }

  write(text: string): void {
    this.buffer += text;
    if (this.buffer.length >= BUFFERED_CHARACTERS) this.flush();
  }

  finish(): void {
    const { scratch } = this;
    this.flush();
    closeSync(this.descriptor);
    if (scratch === undefined) return;
    this.attempt(() => renameSync(scratch, this.file));
    unfinished.delete(scratch);
  }

  private flush(): void {
    this.attempt(() => writeFileSync(this.descriptor, this.buffer));
    this.buffer = "";
  }

  private attempt<Value>(act: () => Value): Value {
    try {
      return act();
    } catch (error) {
      const what = `the file cannot be written, as ${causeOf(error)}`;
      return refuse({ file: this.file }, what, "fix that, or choose another place");
    }
  }
}

export const isBeingWritten = (file: string): boolean => [...unfinished.values()].includes(resolve(file));

export function writeWhole(file: string, content: string): void {
  const whole = new WholeFile(file);
  whole.write(content);
  whole.finish();
}

/** Refuses a file that exists and does not begin as ours of that kind do. */
export function refuseIfForeign(file: string, beginning: RegExp): void {
  const existing = statSync(file, { throwIfNoEntry: false });
  if (!existing?.isFile() || existing.size === 0) return;
  const head = Buffer.alloc(512);
  const descriptor = openSync(file, "r");
  readSync(descriptor, head);
  closeSync(descriptor);
  if (!beginning.test(head.toString()))
    refuse({ file }, "studiosim did not write this file", "move it, or choose another place");
}

/** Creates the folder and tries it out, so that a long run does not end with nowhere to put its results. */
export function prepareFolder(folder: string, option = "--out"): void {
  if (folder.trim() === "") refuse({ file: option }, "the folder has no name", "name one, such as results");
  try {
    mkdirSync(folder, { recursive: true });
    const scratch = scratchIn(folder);
    writeFileSync(scratch, "", { flag: "wx" });
    rmSync(scratch);
  } catch (error) {
    refuse({ file: folder }, `the folder cannot be written, as ${causeOf(error)}`, "fix that, or choose another");
  }
}

const scratchIn = (folder: string) => join(folder, `.studiosim-${randomUUID()}.tmp`);

function causeOf(error: unknown): string {
  if (!(error instanceof Error && "code" in error)) throw error;
  return CAUSES[String(error.code)] ?? `the system reports ${error.code}`;
}
