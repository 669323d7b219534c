import { readFileSync } from "node:fs";
import { join } from "node:path";
import { namesInFolder } from "./paths.ts";
import { refuse } from "./problem.ts";
import { beginsWith } from "./write-file.ts";

/** Files that studiosim knows as its own, by their names and by how they begin. */
export interface FileKind {
  readonly name: RegExp;
  readonly beginning: RegExp;
}

export const REPORT: FileKind = { name: /^report\.html$/, beginning: /^<!doctype html>\n<!-- studiosim report -->/ };
export const MODULE_LOG: FileKind = { name: /\.log\.xml$/, beginning: /^<\?xml[^>]*>\n<Log>\n/ };
export const RUNS_FOLDER = "runs";

/** Files that would be taken for part of any result beside them. */
type Mark = "report" | "moduleLogs" | "storedRuns";

/** What one command's results look like in a folder. */
export interface ResultKind {
  /** The file that only this command writes. */
  readonly document: FileKind;
  /** Something in that file which shows that the result is partial. */
  readonly partial?: RegExp;
  readonly marks: readonly Mark[];
}

export const jsonDocument = (name: string, secondField = ""): FileKind => ({
  name: new RegExp(`^${name}\\.json$`),
  beginning: new RegExp(`^\\{\\s*"format": 1,\\s*"${secondField}`),
});

export const filesOfKind = (folder: string, { name, beginning }: FileKind): string[] =>
  namesInFolder(folder).filter((entry) => name.test(entry) && beginsWith(join(folder, entry), beginning));

export function refuseOtherResults(folder: string, kind: ResultKind): void {
  const hasDocument = filesOfKind(folder, kind.document).length > 0;
  const hasRuns = namesInFolder(join(folder, RUNS_FOLDER)).some((name) => /^[\da-f]{16}\.json$/.test(name));
  // A study keeps its runs long before it has its document.
  const [other] = [
    ...(hasDocument && kind.marks.includes("report") ? [] : filesOfKind(folder, REPORT)),
    ...(hasDocument && kind.marks.includes("moduleLogs") ? [] : filesOfKind(folder, MODULE_LOG)),
    ...(hasRuns && !kind.marks.includes("storedRuns") ? [RUNS_FOLDER] : []),
  ];
  if (other !== undefined)
    refuse(
      { file: folder },
      `this folder holds another command's results, such as ${other}`,
      "choose another folder, or move those away",
    );
}

export function holdsCompleteResult(folder: string, { document, partial }: ResultKind): boolean {
  const documents = filesOfKind(folder, document);
  return documents.length > 0 && !documents.some((name) => partial?.test(readFileSync(join(folder, name), "utf8")));
}
