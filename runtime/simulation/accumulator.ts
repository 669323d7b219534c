import { remembered } from "../../machines/core/containers/remembered.ts";
import type { Nanos } from "../../machines/core/units.ts";
import type { Observation } from "../../machines/protocol/observation.ts";
import type { Moment, Sources, Statistic, StatisticGroup, Totals } from "../../machines/protocol/statistic.ts";
import type { Listener, Listeners } from "./listeners.ts";

type Source = (observation: Observation, moment: Moment) => number | boolean | undefined;

interface Reader<Item> {
  readonly item: Item;
  readonly index: number;
  readonly source: Source;
}

const isStatistic = (node: Statistic | StatisticGroup): node is Statistic => typeof node.record === "string";

/** Items by the kinds of observation that they take a value from, each with its source for that kind. */
export function byKind<Item extends { readonly from: Sources }>(items: readonly Item[]) {
  const readers = new Map<string, Reader<Item>[]>();
  for (const [index, item] of items.entries())
    for (const [kind, source] of Object.entries(item.from))
      remembered(readers, kind, () => []).push({ item, index, source: source as Source });
  return readers;
}

/** Turns observations into the values of a group of statistics, in any number of rows: one for each service, say. */
export class Accumulator<Group extends StatisticGroup> {
  private readonly group: Group;
  private readonly statistics: Statistic[];
  /** A row has two numbers for each statistic: its value, and for a time average the level in force. */
  private readonly values: number[] = [];

  constructor(group: Group) {
    const leavesOf = (node: Statistic | StatisticGroup): Statistic[] =>
      isStatistic(node) ? [node] : Object.values(node).flatMap(leavesOf);
    this.group = group;
    this.statistics = leavesOf(group);
  }

  newRow(): number {
    const row = this.values.length;
    for (const _ of this.statistics) this.values.push(0, 0);
    return row;
  }

  /** `rowOf` tells in which row an observation counts, if in any. */
  listeners(rowOf: (observation: Observation) => number | undefined): Listeners {
    const listenerOf =
      (readers: readonly Reader<Statistic>[]): Listener =>
      (observation, moment) => {
        const row = rowOf(observation);
        if (row === undefined) return;
        for (const { item, index, source } of readers) {
          const given = item.skipsWarmup && moment.at < moment.warmup ? undefined : source(observation, moment);
          if (given !== undefined && given !== false) this.record(item, row + 2 * index, +given, moment);
        }
      };
    return Object.fromEntries([...byKind(this.statistics)].map(([kind, readers]) => [kind, listenerOf(readers)]));
  }

  private record({ record }: Statistic, place: number, value: number, { at, warmup }: Moment): void {
    const { values } = this;
    const old = values[place] as number;
    const measured = Math.max(0, at - warmup);
    if (record === "sum") values[place] = old + value;
    else if (record === "max") values[place] = Math.max(old, value);
    else if (record === "last") values[place] = value;
    else if (record === "busyShare") values[place] = old + Math.min(value, measured);
    else {
      // The integral up to any later time is this value plus the level times that time.
      values[place] = old + ((values[place + 1] as number) - value) * measured;
      values[place + 1] = value;
    }
  }

  /** `span` is the length of the run after its warm-up. */
  totalsOf(row: number, span: Nanos): Totals<Group> {
    const { values } = this;
    let index = row;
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
