import { createHash, randomUUID } from "node:crypto";
import { lstatSync } from "node:fs";
import { hostname } from "node:os";
import { basename, join } from "node:path";

const HOST = createHash("sha256").update(hostname()).digest("hex").slice(0, 8);
/** Version 0.1 did not name the owner. */
const SCRATCH_NAME = /^\.studiosim-(?:p(\d+)-h(\w+)-)?[\w-]+\.tmp$/;
/** A process on another computer cannot be asked, and no run leaves its files untouched for this long. */
const FOREIGN_PATIENCE_MS = 7 * 86_400_000;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** A hidden name for a temporary file or folder, which tells the process that owns it. */
export const scratchIn = (folder: string): string =>
  join(folder, `.studiosim-p${process.pid}-h${HOST}-${randomUUID()}.tmp`);

/** Whether this is a temporary file or folder of a process that has ended. */
export function isAbandoned(path: string): boolean {
  const [name, pid, host] = SCRATCH_NAME.exec(basename(path)) ?? [];
  if (name === undefined || pid === undefined) return name !== undefined;
  if (host !== HOST)
    return Date.now() - (lstatSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) > FOREIGN_PATIENCE_MS;
  try {
    return !process.kill(Number(pid), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}

const cleanUps = new Set<() => void>();

function cleanUpAll(): void {
  for (const cleanUp of cleanUps) cleanUp();
}

/** A signal that nobody else listens for still ends the process, as if we had not listened either. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  cleanUpAll();
  process.off(signal, onSignal).kill(process.pid, signal);
}

/** Has `cleanUp` called if the process ends. Gives the way to withdraw that. */
export function beforeProcessEnds(cleanUp: () => void): () => void {
  if (cleanUps.size === 0) {
    process.on("exit", cleanUpAll);
    for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  }
  cleanUps.add(cleanUp);
  return () => {
    if (!cleanUps.delete(cleanUp) || cleanUps.size > 0) return;
    process.off("exit", cleanUpAll);
    for (const signal of SIGNALS) process.off(signal, onSignal);
  };
}
