import { toSeconds } from "../../../machines/core/units.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { refuse } from "../../support/problem.ts";
import { isBeingWritten, refuseIfForeign, WholeFile } from "../../support/write-file.ts";

/** Writes one JSON line per message, at its delivery. */
export function writeTrace(kernel: Kernel, file: string): void {
  if (file.trim() === "") refuse({ file: "--trace" }, "the file has no name", "name one, such as trace.jsonl");
  if (isBeingWritten(file)) refuse({ file }, "--out writes this file too", "give the trace another name");
  const trace = new WholeFile(file);
  refuseIfForeign(file, /^\{"t":/);
  kernel.watch(kernel.deliveries, {
    next: ({ at, from, to, message: { type, streamId, bits } }) =>
      trace.write(`${JSON.stringify({ t: toSeconds(at), from, to, type, streamId, bits })}\n`),
    complete: () => trace.finish(),
  });
}
