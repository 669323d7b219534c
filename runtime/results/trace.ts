import { toSeconds } from "../../machines/units.ts";
import type { Kernel } from "../kernel/kernel.ts";
import { refuseIfForeign, WholeFile } from "./write-file.ts";

/** Writes one JSON line per message, at its delivery. */
export function writeTrace(kernel: Kernel, file: string): void {
  const trace = new WholeFile(file);
  refuseIfForeign(file, /^\{"t":/);
  kernel.watch(kernel.deliveries, {
    next: ({ at, from, to, message: { type, streamId, bits } }) =>
      trace.write(`${JSON.stringify({ t: toSeconds(at), from, to, type, streamId, bits })}\n`),
    complete: () => trace.finish(),
  });
}
