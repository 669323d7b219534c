import type { Pacer } from "../live/pacer.ts";
import type { Control } from "../live/protocol.ts";

export const KEYS_HELP = "keys: space pauses and resumes, s steps one message, + and - change the speed";

const KEYS: Readonly<Record<string, Control>> = { s: "step", "+": "faster", "=": "faster", "-": "slower" };
const CONTROL_C = "\u0003";

/** Lets a terminal's keys control the run. Gives the way to hand the terminal back. */
export function listenToKeys(pacer: Pacer, terminal: NodeJS.ReadStream): () => void {
  const press = (keys: Buffer) => {
    for (const key of String(keys)) {
      // A raw terminal no longer turns this key into a signal.
      if (key === CONTROL_C) process.kill(process.pid, "SIGINT");
      else if (key === " ") pacer.obey(pacer.status.phase === "running" ? "pause" : "resume");
      else if (KEYS[key]) pacer.obey(KEYS[key]);
    }
  };
  terminal.setRawMode(true).on("data", press).resume();
  return () => void terminal.off("data", press).setRawMode(false).pause();
}
