import { join } from "node:path";
import type { TextFile } from "./write-file.ts";
import { prepareFolder, refuseIfForeign, WholeFile } from "./write-file.ts";

/** How each JSON document of ours begins. */
const JSON_BEGINNING = /^\{\s*"format": 1,/;

/** A folder for results. Each file is opened before the work begins, so that nothing can be in the way after it. */
export class OutFolder {
  readonly path: string;
  private readonly files: WholeFile[] = [];

  constructor(path: string) {
    prepareFolder(path);
    this.path = path;
  }

  /** It replaces only a file that begins as ours of that kind do. */
  open(name: string, beginning: RegExp): TextFile {
    refuseIfForeign(join(this.path, name), beginning);
    const file = new WholeFile(join(this.path, name));
    this.files.push(file);
    return file;
  }

  json(name: string, beginning = JSON_BEGINNING): (document: { readonly format: 1 }) => void {
    const file = this.open(name, beginning);
    return (document) => file.write(`${JSON.stringify(document, null, 2)}\n`);
  }

  /** Gives the files their names. */
  commit(): void {
    for (const file of this.files) file.finish();
  }
}
