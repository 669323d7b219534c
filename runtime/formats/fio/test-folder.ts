import type { ChildProcess } from "node:child_process";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { present } from "../../../machines/core/chart.ts";
import { refuse } from "../../support/problem.ts";
import { ScratchFolder } from "../../support/scratch-folder.ts";
import { writing } from "../../support/write-file.ts";
import type { Json } from "./documents.ts";
import { documentsIn } from "./documents.ts";

const INSTALL = "install it with apt install fio, dnf install fio or brew install fio, or from github.com/axboe/fio";
const JOB_FILE = "job.fio";

/** fio runs inside this folder and is given only names of our own, so no name of the user's can become an option or a path. */
export class TestFolder extends ScratchFolder {
  private readonly folder: string;
  private running: ChildProcess | undefined;

  constructor(folder: string, bits: number) {
    if (spawnSync("fio", ["--version"]).status !== 0) refuse({ file: "fio" }, "it was not found on the PATH", INSTALL);
    super(folder, bits, "free some, or give a smaller --size");
    this.folder = folder;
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

  override discard(): void {
    this.running?.kill("SIGKILL");
    super.discard();
  }
}
