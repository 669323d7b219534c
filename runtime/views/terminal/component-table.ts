import { busiestFirst, type ComponentResult } from "../../simulation/component-log.ts";
import { plural, showCount, showNumber, showPercent, showSeconds } from "../../support/show.ts";
import { textTable } from "./text-table.ts";

const MOST_ROWS = 12;

/** The busiest components. A single one is left out, as the lines above the table tell of it. */
export function componentTable(components: Record<string, ComponentResult>): string[] {
  const all = busiestFirst(components);
  if (all.length < 2) return [];
  const rows = all
    .slice(0, MOST_ROWS)
    .map(([name, { utilisation, meanQueueLength, responseSeconds: response, counts }]) => [
      name,
      ...(response
        ? [
            showPercent(utilisation),
            showNumber(meanQueueLength),
            showCount(response.count),
            showSeconds(response.mean),
            showSeconds(response.p99),
          ]
        : ["-", "-", "-", "-", "-"]),
      Object.entries(counts)
        .map(([what, amount]) => `${what} ${showNumber(amount)}`)
        .join(", "),
    ]);
  const more = all.length > MOST_ROWS ? [`(${plural(all.length - MOST_ROWS, "more component")} in --json)`] : [];
  return [
    "",
    ...textTable([["Component", "Busy", "Queue depth", "Jobs", "Latency", "99 % within", ""], ...rows]),
    ...more,
  ];
}
