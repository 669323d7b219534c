import type { Command } from "../../machines/client/script.ts";
import type { Film } from "../../machines/media/film.ts";
import { fixedPopulation, openArrivals } from "../../machines/workload/generate.ts";
import { MAX_CLIENTS, workloadParameters } from "../../machines/workload/parameters.ts";
import { randomStream } from "../kernel/random.ts";
import { placeOf, type Scenario } from "../scenario/scenario.ts";
import { refuse } from "../support/problem.ts";
import { showCount } from "../support/show.ts";

const MOST_ACTIONS = 5e6;

/** The scripts of the generated clients. */
export function generatedScripts(scenario: Scenario, films: readonly Film[]): Command<Film>[][] {
  const { settings, timeLimit, seed } = scenario;
  const { workload, server } = settings;
  const { interarrival } = workload;
  if (workload.clients === 0 && interarrival === undefined) return [];
  const { key } = workloadParameters[interarrival === undefined ? "clients" : "interarrival"];
  const place = placeOf(scenario, key);
  if (films.length === 0) refuse(place, `${key} needs a film to play`, "add one, such as Film.NAME.source");
  if (timeLimit === undefined) refuse(place, "a generated workload never ends", "set sim-time-limit");
  const tooMany = () =>
    refuse(place, `there would be more than ${showCount(MAX_CLIENTS)} clients at once`, "lighten the workload");

  const setting = {
    workload,
    films,
    ...server,
    random: (purpose: string) => randomStream(seed, `workload ${purpose}`),
  };
  const scripts = fixedPopulation(setting);
  if (interarrival !== undefined) {
    if (Math.min(workload.holding, timeLimit) / interarrival > MAX_CLIENTS) tooMany();
    const actions = (timeLimit / interarrival) * (1 + workload.holding / (workload.stopInterval ?? Infinity));
    if (actions > MOST_ACTIONS)
      refuse(place, `there would be over ${showCount(MOST_ACTIONS)} arrivals and stops`, "shorten the run");
    scripts.push(...openArrivals(setting, interarrival, timeLimit));
  }
  return scripts.length + scenario.clients.length > MAX_CLIENTS ? tooMany() : scripts;
}
