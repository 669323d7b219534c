import { remembered } from "../../machines/core/containers/remembered.ts";
import type { Nanos } from "../../machines/core/units.ts";
import type { Observation } from "../../machines/protocol/observation.ts";
import type { Moment, Sources, Statistic, StatisticGroup, Totals } from "../../machines/protocol/statistic.ts";

type Source = (observation: Observation, moment: Moment) => number | boolean | undefined;

const isStatistic = (node: Statistic | StatisticGroup): node is Statistic => typeof node.record === "string";

/** Items by the kinds of observation that they take a value from, each with its source for that kind. */
export function byKind<Item extends { readonly from: Sources }>(items: readonly Item[]) {
  const readers = new Map<string, { item: Item; index: number; source: Source }[]>();
  for (const [index, item] of items.entries())
    for (const [kind, source] of Object.entries(item.from))
      remembered(readers, kind, () => []).push({ item, index, source: source as Source });
  return readers;
}

/** Turns observations into the values of a group of statistics. The values are kept outside, so that one serves every service. */
export class Accumulator<Group extends StatisticGroup> {
  private readonly group: Group;
  private readonly statistics: Statistic[];
  private readonly readers: ReturnType<typeof byKind<Statistic>>;

  constructor(group: Group) {
    const leavesOf = (node: Statistic | StatisticGroup): Statistic[] =>
      isStatistic(node) ? [node] : Object.values(node).flatMap(leavesOf);
    this.group = group;
    this.statistics = leavesOf(group);
    this.readers = byKind(this.statistics);
  }

  /** Two numbers for each statistic: its value, and for a time average the level in force. */
  newValues(): number[] {
    return new Array(2 * this.statistics.length).fill(0);
  }

  note(values: number[], observation: Observation, moment: Moment): void {
    const readers = this.readers.get(observation.kind);
    if (!readers) return;
    const measured = Math.max(0, moment.at - moment.warmup);
    for (const { item, index, source } of readers) {
      const given = item.skipsWarmup && moment.at < moment.warmup ? undefined : source(observation, moment);
      if (given === undefined || given === false) continue;
      const value = Number(given);
      const old = values[2 * index] as number;
      if (item.record === "sum") values[2 * index] = old + value;
      else if (item.record === "max") values[2 * index] = Math.max(old, value);
      else if (item.record === "last") values[2 * index] = value;
      else if (item.record === "busyShare") values[2 * index] = old + Math.min(value, measured);
      else {
        // The integral up to any later time is this value plus the level times that time.
        values[2 * index] = old + ((values[2 * index + 1] as number) - value) * measured;
        values[2 * index + 1] = value;
      }
    }
  }

  /** `span` is the length of the run after its warm-up. */
  totalsOf(values: readonly number[], span: Nanos): Totals<Group> {
    let index = 0;
    const totalOf = (node: Statistic | StatisticGroup): unknown => {
      if (!isStatistic(node))
        return Object.fromEntries(Object.entries(node).map(([name, inner]) => [name, totalOf(inner)]));
      const [value = 0, level = 0] = [values[index++], values[index++]];
      if (node.record !== "timeAverage" && node.record !== "busyShare") return value;
      return span > 0 ? value / span + level : 0;
    };
    return totalOf(this.group) as Totals<Group>;
  }
}
