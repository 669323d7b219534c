import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runSuites } from "../validation/check.ts";
import { Cluster, missingPrograms } from "./cluster.ts";
import { checkSweeps } from "./sweeps.ts";

const missing = missingPrograms();
if (missing.length > 0) {
  console.log(`Skipped, as Slurm is not installed (no ${missing.join(", ")}).\n0 passed, 0 failed, 1 skipped`);
  process.exit(0);
}

const folder = mkdtempSync(join(tmpdir(), "studiosim-slurm-"));
// munged insists that everyone can reach its socket.
chmodSync(folder, 0o755);
const cluster = new Cluster(folder);
process.on("exit", () => {
  cluster.kill();
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
});

const abandoned = new Promise<never>((_, reject) => {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => reject(new Error(`got ${signal}`)));
  setTimeout(() => reject(new Error("the test took too long")), 300_000).unref();
});

async function test(): Promise<void> {
  await cluster.start();
  await runSuites({ slurm: () => checkSweeps(cluster, folder) }, []);
}

try {
  await Promise.race([test(), abandoned]);
} finally {
  await cluster.stop();
}
