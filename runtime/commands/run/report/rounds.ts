import { type Nanos, toSeconds } from "../../../../machines/core/units.ts";
import type { Observed } from "../../../kernel/kernel.ts";
import type { Section } from "../../../views/report/data.ts";
import { Downsampled, traceOf, tracesOf } from "../../../views/report/downsampled.ts";

const POINTS = 4000;
const BINS_IN_A_ROUND = 50;

/** What the disk rounds asked for, against their budget. */
export class RoundFigures {
  private readonly diskRound: Nanos;
  private readonly warmup: Nanos;
  private readonly series = { need: new Downsampled(POINTS), overloaded: new Downsampled(POINTS) };
  /** Bin n holds the loads above n − 1 and up to n fiftieths, so that none holds both kinds of round. */
  private readonly histogram = new Map<number, number>();

  constructor(diskRound: Nanos, warmup: Nanos) {
    this.diskRound = diskRound;
    this.warmup = warmup;
  }

  note({ observation }: Observed): void {
    if (observation.kind !== "round") return;
    const { need, overloaded, beganAt } = observation;
    this.series.need.add(toSeconds(beganAt), toSeconds(need));
    if (overloaded) this.series.overloaded.add(toSeconds(beganAt), toSeconds(need));
    if (beganAt < this.warmup) return;
    // A round that a backlog filled needed little itself, but belongs with the overloaded ones.
    const bin = Math.max(overloaded ? BINS_IN_A_ROUND + 1 : 1, Math.ceil((BINS_IN_A_ROUND * need) / this.diskRound));
    this.histogram.set(bin, (this.histogram.get(bin) ?? 0) + 1);
  }

  section(): Section[] {
    const bars = [...this.histogram]
      .sort(([a], [b]) => a - b)
      .map(([bin, rounds]) => [(bin - 0.5) / BINS_IN_A_ROUND, rounds] as const);
    if (bars.length === 0) return [];
    const section: Section = {
      title: "Disk rounds",
      note: "A round is overloaded when its requests need more time than a round has, or when earlier ones that are still unserved fill it. Statistical admission keeps the share of such rounds within the overload target. Buffered admission allows more, as long as they cause no glitches.",
      traces: {
        ...tracesOf(this.series),
        body: traceOf(bars.filter(([load]) => load < 1)),
        tail: traceOf(bars.filter(([load]) => load > 1)),
      },
      figures: [
        {
          title: "Demand per round",
          x: "time",
          y: { label: "Disk time", unit: "seconds" },
          series: [
            { label: "Needed", trace: "need", style: "line" },
            { label: "Overloaded", trace: "overloaded", style: "dots" },
          ],
          rules: [{ label: "Budget", axis: "y", at: toSeconds(this.diskRound) }],
        },
        {
          title: "Load histogram",
          x: { label: "Demand, of the budget", unit: "share" },
          y: { label: "Rounds", log: true },
          series: [
            { label: "Within the budget", trace: "body", style: "bars" },
            { label: "Overloaded", trace: "tail", style: "bars" },
          ],
          rules: [{ label: "Budget", axis: "x", at: 1 }],
        },
      ],
    };
    return [section];
  }
}
