import type { Command } from "../client/script.ts";
import { Queue } from "../core/containers/queue.ts";
import { exponential, type Random, weightedIndex } from "../core/random.ts";
import type { Nanos } from "../core/units.ts";
import type { Film } from "../media/film.ts";
import type { WorkloadSettings } from "./parameters.ts";

type Script = Command<Film>[];

export interface Setting {
  readonly workload: WorkloadSettings;
  readonly films: readonly Film[];
  readonly diskRound: Nanos;
  readonly clientRound: Nanos;
  readonly random: (purpose: string) => Random;
}

export const popularity = (films: number, { zipf }: WorkloadSettings): number[] =>
  Array.from({ length: films }, (_, rank) => (rank + 1) ** -zipf);

const startBlockIn = (film: Film, { start }: WorkloadSettings, random: Random) =>
  start === "random" ? Math.floor(random() * film.blocks) : 0;

/** Clients that connect one after another during the first disk round, and never leave. */
export function fixedPopulation({ workload, films, diskRound, random }: Setting): Script[] {
  const starts = random("starts");
  return Array.from({ length: workload.clients }, (_, index) => {
    const film = films[index % films.length] as Film;
    return [
      { verb: "MS_WAIT", hold: Math.floor((index * diskRound) / workload.clients) },
      { verb: "CONN_REQ", hold: 0 },
      {
        verb: "MS_PLAY",
        hold: Infinity,
        film: film.name,
        startBlock: startBlockIn(film, workload, starts),
        loops: true,
      },
    ];
  });
}

/** Poisson arrivals up to `until`. Each takes a seat that has fallen free, so there are only as many clients as needed. */
export function openArrivals(setting: Setting, interarrival: Nanos, until: Nanos): Script[] {
  const [arrivals, choices] = [setting.random("arrivals"), setting.random("sessions")];
  const chooseFilm = weightedIndex(popularity(setting.films.length, setting.workload), choices);
  const seats: { script: Script; end: Nanos }[] = [];
  const byAge = new Queue<(typeof seats)[number]>();

  function freeSeatAt(time: Nanos, film: Film) {
    const closingTime = 4 * (setting.diskRound + setting.clientRound + film.blockDuration);
    for (let tries = byAge.length; tries > 0; tries--) {
      const seat = byAge.shift() as (typeof seats)[number];
      byAge.push(seat);
      if (seat.end + closingTime <= time) return seat;
    }
    const seat = { script: [], end: 0 };
    seats.push(seat);
    byAge.push(seat);
    return seat;
  }

  for (let time = exponential(interarrival, arrivals), number = 1; time < until; number++) {
    const film = setting.films[chooseFilm()] as Film;
    const commands = session(film, number, setting.workload, choices);
    const seat: (typeof seats)[number] = freeSeatAt(time, film);
    seat.script.push({ verb: "MS_WAIT", hold: time - seat.end }, { verb: "CONN_REQ", hold: 0 });
    for (const command of commands) seat.script.push(command);
    seat.script.push({ verb: "DISC_REQ", hold: 0 });
    seat.end = commands.reduce((end, { hold }) => end + hold, time);
    time += exponential(interarrival, arrivals);
  }
  return seats.map(({ script }) => script);
}

/** Playback loops, so that it lasts its holding time whatever the film's length. A recording ends with its footage. */
function session(film: Film, number: number, workload: WorkloadSettings, random: Random): Script {
  const records = random() < workload.recordShare;
  const drawn = workload.holdingShape === "fixed" ? workload.holding : exponential(workload.holding, random);
  let left = records ? Math.min(drawn, (film.blocks - 1) * film.blockDuration) : drawn;
  const go = records
    ? ({ verb: "MS_REC", footage: film.renamed(`${film.name} take ${number}`) } as const)
    : ({ verb: "MS_PLAY", film: film.name, startBlock: startBlockIn(film, workload, random), loops: true } as const);

  const commands: Script = [];
  const spend = (mean: Nanos | undefined) => {
    const time = mean === undefined ? left : Math.min(left, exponential(mean, random));
    left -= time;
    return time;
  };
  commands.push({ ...go, hold: spend(workload.stopInterval) });
  while (left > 0) {
    commands.push({ verb: "MS_STOP", hold: spend(workload.pause), ifServed: true });
    if (!records && random() < workload.windShare) {
      const verb = random() < 0.5 ? "MS_FORWARD" : "MS_REWIND";
      commands.push({ verb, hold: 0, distance: exponential(workload.windDistance, random), ifServed: true });
    }
    commands.push({ ...go, hold: spend(workload.stopInterval), ifServed: true });
  }
  return commands;
}
