import { present } from "../../machines/core/chart.ts";
import type { Nanos } from "../../machines/core/units.ts";
import { filmPath } from "../../machines/storage/front.ts";
import type { AppSpec } from "../../machines/storage/player/apps.ts";
import type { Cue } from "../../machines/storage/player/player.ts";
import { vfsOf } from "../../machines/storage/stack.ts";
import type { TraceOptions } from "../formats/io-trace/options.ts";
import type { Findings } from "../support/findings.ts";
import type { Problem } from "../support/problem.ts";
import { InputError } from "../support/problem.ts";

/** A scenario has keys for what `replay` has flags. */
const withKeysForFlags = (problem: Problem): Problem => ({
  ...problem,
  advice: problem.advice.replace(
    /--(format|time|size)(-unit)? /g,
    (_, name, unit) => `App.NAME.${name}${unit ? "Unit" : ""} = `,
  ),
});

/** What an application that plays this trace does. */
export async function traceApp(
  file: string,
  { node, folder, start, ...options }: TraceOptions & { node: string; folder: string; start: Nanos },
  findings: Findings,
): Promise<Pick<AppSpec, "trace" | "mode" | "size" | "request">> {
  // Most scenarios need no reader of traces.
  const [{ readIoTrace }, { playlistOf }] = await Promise.all([
    import("../formats/io-trace/read-io-trace.ts"),
    import("../formats/io-trace/playlist.ts"),
  ]);
  const trace = await readIoTrace(file, options).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(error.problems.map(withKeysForFlags)) : error;
  });
  for (const { place, what, advice } of trace.warnings.map(withKeysForFlags)) findings.warn(place, what, advice);
  const paths = new Map(trace.requests.targets.map((target) => [target, filmPath(folder, target)]));
  const pathOf = (target: string) => present(paths.get(target), "file");
  const files = new Map<string, number>();
  let [size, written] = [0, 0];
  for (const { target, offset, length, write } of trace.requests) {
    files.set(pathOf(target), Math.max(offset + length, files.get(pathOf(target)) ?? 0));
    size += length;
    written += write ? length : 0;
  }
  const { count, closedLoop, cue: cueAt, rowOf } = playlistOf(trace, () => vfsOf(node));
  function cue(index: number): Cue {
    const own = cueAt(index);
    return {
      ...own,
      file: pathOf(trace.requests.at(rowOf(index)).target),
      time: own.time + (closedLoop && index > 0 ? 0 : start),
      notBefore: (own.notBefore ?? 0) + start,
    };
  }
  return {
    trace: { files, playlist: { count, closedLoop, cue } },
    mode: 2 * written > size ? "write" : "read",
    size,
    request: Math.ceil(size / count),
  };
}
