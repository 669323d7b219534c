import { remembered } from "../../machines/core/containers/remembered.ts";
import type { Nanos } from "../../machines/core/units.ts";
import type { Observation } from "../../machines/protocol/observation.ts";
import type { Moment, ObservationOf } from "../../machines/protocol/statistic.ts";

export type Listener<Observed = Observation> = (observation: Observed, moment: Moment) => void;

/** What a log does for each kind of observation that concerns it. */
export type Listeners = { readonly [Kind in Observation["kind"]]?: Listener<ObservationOf<Kind>> };

/** One function that tells an observation to those who listen for its kind, in their order here. */
export function tellerFor(warmup: Nanos, ...all: Listeners[]) {
  const byKind = new Map<string, Listener[]>();
  for (const [kind, listener] of all.flatMap((listeners) => Object.entries(listeners)))
    remembered(byKind, kind, () => []).push(listener as Listener);
  return (at: Nanos, source: string, observation: Observation): void => {
    const listeners = byKind.get(observation.kind);
    if (!listeners) return;
    const moment = { at, source, warmup };
    for (const listener of listeners) listener(observation, moment);
  };
}
