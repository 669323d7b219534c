import type { ModuleResult, PathResult } from "../../simulation/module-log.ts";
import { plural, showBytes, showCount, showPercent, showSeconds } from "../../support/show.ts";
import { printable, textTable } from "./text-table.ts";

const MOST_PATHS = 12;

export function summariseModules(
  modules: Record<string, ModuleResult>,
  paths: readonly PathResult[],
  seconds: number,
): string[] {
  const rows = Object.entries(modules).map(
    ([name, { host, received, recorded, discarded, cpuSeconds, waitSeconds }]) => [
      name,
      host,
      ...[received, recorded, discarded].map(showCount),
      showSeconds(cpuSeconds),
      showPercent(seconds > 0 ? cpuSeconds / seconds : 0),
      showSeconds(waitSeconds),
    ],
  );
  const commonest = paths.toSorted((a, b) => b.delaySeconds.count - a.delaySeconds.count).slice(0, MOST_PATHS);
  return [
    ...textTable([["Module", "Host", "Received", "Recorded", "Discarded", "CPU", "Of a core", "Waited"], ...rows]),
    ...resourceTable(modules),
    ...commonest.flatMap(pathLines),
  ];
}

function resourceTable(modules: Record<string, ModuleResult>): string[] {
  const rows = Object.entries(modules).flatMap(([name, { readBits, writtenBits, ioSeconds, peakMemoryBits }]) =>
    readBits + writtenBits + peakMemoryBits > 0
      ? [[name, showBytes(readBits), showBytes(writtenBits), showSeconds(ioSeconds), showBytes(peakMemoryBits)]]
      : [],
  );
  return rows.length > 0 ? ["", ...textTable([["Module", "Read", "Written", "In I/O", "Most memory"], ...rows])] : [];
}

function pathLines({ steps, delaySeconds: { count, mean, p50, p95, p99, max }, shares }: PathResult): string[] {
  const figures = Object.entries({ mean, median: p50, "95 %": p95, "99 %": p99, longest: max }).map(
    ([what, time]) => `${what} ${showSeconds(time)}`,
  );
  const parts = Object.entries(shares).flatMap(([module, share]) =>
    share > 0 ? `${module} ${showPercent(share)}` : [],
  );
  return [
    "",
    steps.join(" → "),
    `  ${plural(count, "message")}: ${figures.join(", ")}`,
    ...(parts.length > 0 ? [`  ${parts.join(", ")}`] : []),
  ].map(printable);
}
