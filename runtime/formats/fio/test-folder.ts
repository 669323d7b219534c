import type { ChildProcess } from "node:child_process";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, rmSync, statfsSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { present } from "../../../machines/core/chart.ts";
import { isFolder } from "../../support/paths.ts";
import { refuse } from "../../support/problem.ts";
import { beforeProcessEnds, scratchIn } from "../../support/scratch.ts";
import { showBytes } from "../../support/show.ts";
import { clearAbandoned } from "../../support/switch-files.ts";
import { writing } from "../../support/write-file.ts";
import type { Json } from "./documents.ts";
import { documentsIn } from "./documents.ts";

const INSTALL = "install it with apt install fio, dnf install fio or brew install fio, or from github.com/axboe/fio";
/** A volume that is nearly full slows down, and others may need it too. */
const SPARE_SHARE = 0.1;
const JOB_FILE = "job.fio";

/**
 * A new hidden folder on the storage under test, which is removed however the process ends. fio runs inside it and is
 * given only names of our own, so no name of the user's can become an option or a path.
 */
export class TestFolder {
  readonly path: string;
  private readonly folder: string;
  private readonly withdraw: () => void;
  private running: ChildProcess | undefined;

  /** Refuses if there is no fio, or no room for so many bits. */
  constructor(folder: string, bits: number) {
    const place = { file: folder === "" ? '""' : folder };
    if (!isFolder(folder))
      refuse(
        place,
        existsSync(folder)
          ? "this is not a folder, and a device or a file is never written to"
          : "there is no such folder",
        "name a folder on the storage",
      );
    if (spawnSync("fio", ["--version"]).status !== 0) refuse({ file: "fio" }, "it was not found on the PATH", INSTALL);
    this.folder = folder;
    this.path = resolve(scratchIn(folder));
    writing(folder, () => clearAbandoned(folder), "folder");
    const { bavail, bsize } = writing(folder, () => statfsSync(folder), "folder");
    if (bits * (1 + SPARE_SHARE) > 8 * bavail * bsize)
      refuse(
        place,
        `the test needs ${showBytes(bits * (1 + SPARE_SHARE))} of space, and only ${showBytes(8 * bavail * bsize)} is free`,
        "free some, or give a smaller --size",
      );
    writing(folder, () => mkdirSync(this.path, { mode: 0o700 }), "folder");
    this.withdraw = beforeProcessEnds(() => this.discard());
  }

  write(name: string, content: string): void {
    writing(this.folder, () => writeFileSync(join(this.path, name), content), "folder");
  }

  /** Runs a job file, and gives fio's result. */
  async run(job: string, signal: AbortSignal | undefined): Promise<Json> {
    signal?.throwIfAborted();
    this.write(JOB_FILE, `${job}\n`);
    // With threads there is one process to stop.
    const fio = spawn("fio", ["--thread", "--output-format=json", JOB_FILE], {
      cwd: this.path,
      stdio: ["ignore", "pipe", "pipe"],
    });
    this.running = fio;
    const stop = () => fio.kill("SIGKILL");
    signal?.addEventListener("abort", stop);
    const [output, errors, [status]] = await Promise.all([text(fio.stdout), text(fio.stderr), once(fio, "close")]);
    signal?.removeEventListener("abort", stop);
    signal?.throwIfAborted();
    if (status === 0) return present(documentsIn(output, "fio")[0], "result");
    const said =
      `${errors}\n${output.split("{")[0]}`.split("\n").find((line) => line.trim() !== "") ?? `status ${status}`;
    const advice = /direct=1|O_DIRECT/.test(errors + output)
      ? "choose a file system that allows direct I/O"
      : "fix that, or choose another folder";
    return refuse({ file: this.folder }, `fio failed: ${said.trim().slice(0, 200)}`, advice);
  }

  discard(): void {
    this.withdraw();
    this.running?.kill("SIGKILL");
    // NFS keeps the files of a process that is still ending.
    rmSync(this.path, { recursive: true, force: true, maxRetries: 10 });
  }
}
