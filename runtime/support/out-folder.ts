import { mkdirSync, openSync, renameSync, statSync } from "node:fs";
import { join } from "node:path";
import { present } from "../../machines/core/chart.ts";
import { refuse } from "./problem.ts";
import type { FileKind, ResultKind } from "./result-kinds.ts";
import { filesOfKind, holdsCompleteResult, refuseOtherResults } from "./result-kinds.ts";
import { beforeProcessEnds, scratchIn } from "./scratch.ts";
import { NEW, settle, switchFiles } from "./switch-files.ts";
import type { TextFile } from "./write-file.ts";
import { BufferedFile, partialNameFor, prepareFolder, refuseIfForeign, writing } from "./write-file.ts";

/**
 * A folder for results, which changes as a whole or not at all. Its files are opened before the work begins, so that
 * nothing can be in the way after it. They gather in a hidden folder until `commit`.
 */
export class OutFolder {
  readonly path: string;
  private readonly kind: ResultKind | undefined;
  private readonly files = new Map<string, BufferedFile>();
  private readonly replaced: FileKind[] = [];
  private work: { readonly path: string; readonly withdraw: () => void } | undefined;

  /** Without a `kind`, the files are added to whatever else is there. */
  constructor(path: string, kind?: ResultKind) {
    prepareFolder(path);
    this.path = path;
    this.kind = kind;
    this.refuseOtherResults();
  }

  /** It replaces only a file that begins as studiosim's of that kind do. */
  open(name: string, beginning: RegExp): TextFile {
    const path = join(this.path, name);
    if (this.files.has(name)) refuse({ file: path }, "--out writes this file too", "choose another name");
    if (writing(path, () => statSync(path, { throwIfNoEntry: false }))?.isFile() === false)
      refuse({ file: path }, "something that is not a plain file is in the way", "move it, or choose another place");
    refuseIfForeign(path, beginning);
    const file = new BufferedFile(path, () => openSync(join(this.workFolder(), NEW, name), "wx"));
    this.files.set(name, file);
    return file;
  }

  json(name: string): (document: { readonly format: 1 }) => void {
    const file = this.open(name, present(this.kind, "kind of result").document.beginning);
    return (document) => file.write(`${JSON.stringify(document, null, 2)}\n`);
  }

  /** The earlier result's files of this kind go with it, also where the new one has none of their names. */
  replacesAll(kind: FileKind): void {
    this.replaced.push(kind);
  }

  /** Puts all files in place. A partial result goes beside a complete one, and then this gives a remark that says so. */
  commit(isPartial = false): string[] {
    const { path, kind, files } = this;
    try {
      for (const file of files.values()) {
        file.flush();
        file.close();
      }
      const place = () => {
        const work = this.workFolder();
        if (isPartial && kind && holdsCompleteResult(path, kind)) {
          const aside = partialNameFor(path);
          writing(aside, () => renameSync(join(work, NEW), aside), "folder");
          return [`${path} keeps its complete result. This partial one is in ${aside}.`];
        }
        const names = new Set([...files.keys(), ...this.replaced.flatMap((one) => filesOfKind(path, one))]);
        switchFiles(path, work, [...names], () => this.refuseOtherResults());
        return [];
      };
      return writing(path, place, "folder");
    } finally {
      this.discard();
    }
  }

  /** Drops whatever was not committed. */
  discard(): void {
    const { work } = this;
    this.work = undefined;
    work?.withdraw();
    for (const file of this.files.values()) file.close();
    if (work) writing(this.path, () => settle(this.path, work.path), "folder");
  }

  private refuseOtherResults(): void {
    const { path, kind } = this;
    if (kind) writing(path, () => refuseOtherResults(path, kind), "folder");
  }

  private workFolder(): string {
    this.work ??= { path: scratchIn(this.path), withdraw: beforeProcessEnds(() => this.discard()) };
    mkdirSync(join(this.work.path, NEW), { recursive: true });
    return this.work.path;
  }
}
