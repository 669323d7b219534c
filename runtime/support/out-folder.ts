import { join } from "node:path";

import { type CsvCell, CsvFile, csvLine } from "../formats/csv/csv.ts";
import { prepareFolder, refuseIfForeign, WholeFile } from "./write-file.ts";

/** A folder for results. Each file is claimed before the work begins, so that nothing can go wrong after it. */
export class OutFolder {
  readonly path: string;

  constructor(path: string) {
    prepareFolder(path);
    this.path = path;
  }

  /** Gives the way to write the file, which ours of that kind begin as `beginning` says. */
  text(name: string, beginning: RegExp): (content: string) => void {
    refuseIfForeign(join(this.path, name), beginning);
    const file = new WholeFile(join(this.path, name));
    return (content) => {
      file.write(content);
      file.finish();
    };
  }

  json(name: string): (document: { readonly format: 1 }) => void {
    const write = this.text(name, /^\{\s*"format": 1,/);
    return (document) => write(`${JSON.stringify(document, null, 2)}\n`);
  }

  csv(name: string, columns: readonly string[]): (rows: Iterable<readonly CsvCell[]>) => void {
    refuseIfForeign(join(this.path, name), new RegExp(`^${csvLine(columns.slice(0, 3)).trim()}`));
    const file = new CsvFile(join(this.path, name), columns);
    return (rows) => {
      for (const row of rows) file.write(row);
      file.finish();
    };
  }
}
