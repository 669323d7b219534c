import type { Nanos } from "../core/units.ts";
import type { Observation } from "./observation.ts";
import type { World } from "./world.ts";

/** Seconds, bits, bits a second, a share from 0 to 1, or a plain number. */
export type StatisticUnit = "s" | "b" | "bps" | "share" | "count";

/** The one declaration of a number in a result. Its files, its figures and the reference page all derive from it. */
export interface Quantity {
  readonly unit: StatisticUnit;
  readonly help: string;
}

/** When and where something was observed. */
export interface Moment {
  readonly at: Nanos;
  readonly source: string;
  /** The end of the run's warm-up period. */
  readonly warmup: Nanos;
}

export type ObservationOf<Kind> = Extract<Observation, { kind: Kind }>;

/** The value that each kind of observation gives. True counts as 1; false and undefined give no value. */
export type Sources = {
  readonly [Kind in Observation["kind"]]?: (
    observation: ObservationOf<Kind>,
    moment: Moment,
  ) => number | boolean | undefined;
};

export interface Statistic extends Quantity {
  /** `timeAverage` holds each value until the next. `busyShare` takes spans that end now, as a share of the run. */
  readonly record: "sum" | "max" | "last" | "timeAverage" | "busyShare";
  readonly from: Sources;
  /** Whether it leaves out what was observed during the warm-up period. The two that go by time always do. */
  readonly skipsWarmup: boolean;
}

export interface StatisticGroup {
  readonly [name: string]: Statistic | StatisticGroup;
}

/** The values of a group of statistics, in the same shape. */
export type Totals<Group> = {
  -readonly [Name in keyof Group]: Group[Name] extends Quantity ? number : Totals<Group[Name]>;
};

/** A time series for `result.vec`. It belongs to the component that observed it, unless `moduleOf` names another. */
export interface TimeSeries extends Quantity {
  readonly from: Sources;
  readonly moduleOf?: (observation: Observation, source: string) => string;
}

/** Something that a component adds up for itself, and that appears under its `counts`. */
export interface Counter extends Quantity {
  readonly name: string;
}

/** All that one component declares. */
export interface Statistics {
  /** Under the result's `server`. */
  readonly server?: StatisticGroup;
  /** For each service, from the observations that name its stream. */
  readonly service?: StatisticGroup;
  readonly series?: Readonly<Record<string, TimeSeries>>;
  readonly counts?: Readonly<Record<string, Counter>>;
}

export const AFTER_WARMUP = true;

const recorded =
  (record: Statistic["record"]) =>
  (unit: StatisticUnit, help: string, from: Sources, skipsWarmup = false): Statistic => ({
    unit,
    help,
    record,
    from,
    skipsWarmup,
  });

export const total = recorded("sum");
export const highest = recorded("max");
export const latest = recorded("last");
export const timeAverage = recorded("timeAverage");
export const busyShare = recorded("busyShare");

/** A source that counts every observation of its kind. */
export const each = () => 1;

export const quantity = (unit: StatisticUnit, help: string): Quantity => ({ unit, help });

export const timeSeries = (
  unit: StatisticUnit,
  help: string,
  from: Sources,
  moduleOf?: TimeSeries["moduleOf"],
): TimeSeries => ({ unit, help, from, moduleOf });

/** Counters named after their keys. */
export const counters = <Name extends string>(quantities: Record<Name, Quantity>) =>
  Object.fromEntries(
    Object.entries<Quantity>(quantities).map(([name, declared]) => [name, { ...declared, name }]),
  ) as Record<Name, Counter>;

export const addTo = (world: World, { name }: Counter, amount = 1): void =>
  world.observe({ kind: "count", name, amount });

/** Reports jobs that are still waiting as the run ends. */
export function reportWaiting(world: World, jobs: Iterable<{ readonly arrivedAt: Nanos }>, component?: string): void {
  for (const { arrivedAt } of jobs) world.observe({ kind: "workUnfinished", arrivedAt, busy: 0, component });
}
