import { remembered } from "../../../../machines/core/containers/remembered.ts";
import { type Nanos, SECOND, toSeconds } from "../../../../machines/core/units.ts";
import type { Observed } from "../../../kernel/kernel.ts";
import { busiestFirst } from "../../../simulation/component-log.ts";
import type { RunResult } from "../../../simulation/result.ts";
import type { Section, Trace, View } from "../../../views/report/data.ts";
import { short, traceOf } from "../../../views/report/downsampled.ts";

const BINS = 256;
const IN_A_FIGURE = 6;
const MOST_COMPONENTS = 120;

/** Busy time in bins, whose width doubles whenever the run outgrows them. */
class BusyTime {
  private width: Nanos;
  private bins = new Float64Array(BINS);

  constructor(width: Nanos) {
    this.width = width;
  }

  add(from: Nanos, to: Nanos, weight: number): void {
    this.reach(to);
    const { bins, width } = this;
    for (let bin = Math.max(0, Math.floor(from / width)); bin * width < to; bin++)
      bins[bin] = (bins[bin] as number) + weight * (Math.min(to, (bin + 1) * width) - Math.max(from, bin * width));
  }

  trace(end: Nanos): Trace {
    this.reach(end);
    const { bins, width } = this;
    const lengthOf = (bin: number) => Math.min(width, end - bin * width);
    // A drive reports work done in the background with a later job, so what a bin cannot hold belongs before it.
    for (let bin = Math.ceil(end / width) - 1; bin > 0; bin--) {
      const excess = Math.max(0, (bins[bin] as number) - lengthOf(bin));
      bins[bin] = (bins[bin] as number) - excess;
      bins[bin - 1] = (bins[bin - 1] as number) + excess;
    }
    const points = Array.from(
      bins.subarray(0, Math.ceil(end / width)),
      (busy, bin) => [toSeconds(bin * width), short(busy / lengthOf(bin))] as const,
    );
    return traceOf([...points, [toSeconds(end), points.at(-1)?.[1] ?? 0]]);
  }

  private reach(time: Nanos): void {
    for (; time > BINS * this.width; this.width *= 2)
      this.bins = this.bins.map((_, bin, bins) => (bins[2 * bin] ?? 0) + (bins[2 * bin + 1] ?? 0));
  }
}

export class UtilisationFigures {
  private readonly width: Nanos;
  private readonly components = new Map<string, BusyTime>();

  /** Bins of whole disk rounds do not beat against them. */
  constructor(diskRound: Nanos) {
    this.width = diskRound;
  }

  note({ at, source, observation }: Observed): void {
    if (observation.kind !== "work" && (observation.kind !== "workUnfinished" || observation.busy === 0)) return;
    const { busy, servers = 1 } = observation;
    remembered(this.components, source, () => new BusyTime(this.width)).add(at - busy, at, 1 / servers);
  }

  section({ components, simulatedSeconds }: RunResult): Section[] {
    const busiest = busiestFirst(components).flatMap(([name]) => (this.components.has(name) ? name : []));
    const views: View[] = [];
    for (let first = 0; first < Math.min(busiest.length, MOST_COMPONENTS); first += IN_A_FIGURE) {
      const names = busiest.slice(first, first + IN_A_FIGURE);
      const traceFor = (name: string) => (this.components.get(name) as BusyTime).trace(simulatedSeconds * SECOND);
      const series = names.map((name) => ({ label: name, trace: name, style: "steps" as const }));
      views.push({
        label: `${first + 1} to ${first + names.length}, from ${names[0]}`,
        traces: Object.fromEntries(names.map((name) => [name, traceFor(name)])),
        figures: [{ title: "Utilisation", x: "time", y: { label: "Busy", unit: "share" }, series }],
      });
    }
    const rest =
      busiest.length > MOST_COMPONENTS ? ` These are the busiest ${MOST_COMPONENTS}; result.json has all.` : "";
    const note = `The share of the time that each drive, link and processor was busy, busiest first.${rest}`;
    const menu = { label: "Components", views };
    return views.length === 0 ? [] : [{ title: "Components", note, figures: [], traces: {}, menu }];
  }
}
