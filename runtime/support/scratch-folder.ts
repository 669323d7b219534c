import { existsSync, mkdirSync, rmSync, statfsSync } from "node:fs";
import { resolve } from "node:path";
import { isFolder } from "./paths.ts";
import { refuse } from "./problem.ts";
import { beforeProcessEnds, scratchIn } from "./scratch.ts";
import { showBytes } from "./show.ts";
import { clearAbandoned } from "./switch-files.ts";
import { writing } from "./write-file.ts";

/** A volume that is nearly full slows down, and others may need it too. */
const SPARE_SHARE = 0.1;

/** A new hidden folder within the user's, which is removed however the process ends. */
export class ScratchFolder {
  readonly path: string;
  private readonly withdraw: () => void;

  /** Refuses if there is no room for so many bits, with that advice. */
  constructor(folder: string, bits: number, advice: string) {
    const place = { file: folder === "" ? '""' : folder };
    if (!isFolder(folder))
      refuse(
        place,
        existsSync(folder)
          ? "this is not a folder, and a device or a file is never written to"
          : "there is no such folder",
        "name a folder on the storage",
      );
    this.path = resolve(scratchIn(folder));
    writing(folder, () => clearAbandoned(folder), "folder");
    const { bavail, bsize } = writing(folder, () => statfsSync(folder), "folder");
    const [needed, free] = [bits * (1 + SPARE_SHARE), 8 * bavail * bsize];
    if (needed > free)
      refuse(place, `${showBytes(needed)} of space is needed, and only ${showBytes(free)} is free`, advice);
    writing(folder, () => mkdirSync(this.path, { mode: 0o700 }), "folder");
    this.withdraw = beforeProcessEnds(() => this.discard());
  }

  discard(): void {
    // NFS keeps the files of a process that is still ending.
    rmSync(this.path, { recursive: true, force: true, maxRetries: 10 });
    this.withdraw();
  }
}
