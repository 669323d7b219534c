import { remembered } from "../../machines/core/containers/remembered.ts";
import { type Nanos, toSeconds } from "../../machines/core/units.ts";
import type { ObservationOf, Totals } from "../../machines/protocol/statistic.ts";
import { quantity } from "../../machines/protocol/statistic.ts";
import { LogHistogram } from "../support/log-histogram.ts";
import type { Percentiles } from "../support/statistics.ts";
import type { Listeners } from "./listeners.ts";

/** What every component that reports `work` gets. */
export const queueFigures = {
  utilisation: quantity("share", "The share of the time that it was busy; for several cores, their mean"),
  meanQueueLength: quantity(
    "count",
    "The mean number of jobs that were waiting: its queue depth, less the jobs in service",
  ),
  responseSeconds: quantity("s", "Percentiles of its latency, from a job's arrival to its completion, right to 2 %"),
  bits: quantity("b", "Data that it moved"),
  unfinishedJobs: quantity(
    "count",
    "Jobs that were waiting or in service at the end. The figures above include their time so far",
  ),
};

export interface ComponentResult extends Totals<Omit<typeof queueFigures, "responseSeconds">> {
  responseSeconds: Percentiles | null;
  /** Its counters, such as `hits` or `seekSeconds`. */
  counts: Record<string, number>;
}

class Tally {
  busy = 0;
  waited = 0;
  bits = 0;
  unfinished = 0;
  readonly responses = new LogHistogram();
  readonly counts: Record<string, number> = {};
}

const newTally = () => new Tally();

/** Gathers the statistics of every component that reports `work` or a `count`. */
export class ComponentLog {
  private readonly warmup: Nanos;
  private readonly tallies = new Map<string, Tally>();

  /** A component often reports several things in a row. */
  private lastOwner = "";
  private lastTally = new Tally();

  constructor(warmup: Nanos = 0) {
    this.warmup = warmup;
  }

  readonly listeners: Listeners = {
    count: ({ name, amount }, { at, source }) => {
      if (at < this.warmup) return;
      const { counts } = this.tallyOf(source);
      counts[name] = (counts[name] ?? 0) + amount;
    },
    work: (work, { at, source }) => {
      if (at < this.warmup) return;
      const tally = this.book(source, work, at);
      tally.bits += work.bits;
      tally.responses.add(toSeconds(at - work.arrivedAt));
    },
    workUnfinished: (work, { at, source }) => {
      if (at < this.warmup) return;
      const tally = this.book(work.component ?? source, work, at);
      const seconds = toSeconds(at - work.arrivedAt);
      tally.unfinished++;
      // It takes at least this long, which tells something only if that is longer than usual.
      if (seconds > tally.responses.mean) tally.responses.add(seconds);
    },
  };

  private tallyOf(owner: string): Tally {
    if (owner !== this.lastOwner) this.lastTally = remembered(this.tallies, owner, newTally);
    this.lastOwner = owner;
    return this.lastTally;
  }

  private book(
    owner: string,
    { arrivedAt, busy, servers = 1 }: ObservationOf<"work" | "workUnfinished">,
    at: Nanos,
  ): Tally {
    const tally = this.tallyOf(owner);
    tally.busy += Math.min(busy, at - this.warmup) / servers;
    tally.waited += Math.max(0, at - busy - Math.max(arrivedAt, this.warmup));
    return tally;
  }

  resultAt(end: Nanos): Record<string, ComponentResult> {
    const span = end > this.warmup ? end - this.warmup : Infinity;
    const byName = [...this.tallies].sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }));
    return Object.fromEntries(
      byName.map(([name, { busy, waited, bits, unfinished, responses, counts }]) => [
        name,
        {
          // A drive books the destaging of a write before it has done it.
          utilisation: Math.min(1, busy / span),
          meanQueueLength: waited / span,
          responseSeconds: responses.percentiles(),
          bits,
          unfinishedJobs: unfinished,
          counts,
        },
      ]),
    );
  }
}

/** The components, busiest first. The first is the bottleneck. */
export const busiestFirst = <Busy extends { utilisation: number }>(
  components: Record<string, Busy>,
): [string, Busy][] => Object.entries(components).sort(([, a], [, b]) => b.utilisation - a.utilisation);
