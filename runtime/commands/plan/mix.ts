import { remembered } from "../../../machines/core/containers/remembered.ts";
import type { Film } from "../../../machines/media/film.ts";
import type { Mode } from "../../../machines/protocol/message.ts";
import type { Studio } from "../../../machines/studio.ts";
import { popularity } from "../../../machines/workload/generate.ts";
import { sumOf } from "../../support/statistics.ts";

export interface Portion {
  readonly film: Film;
  readonly mode: Mode;
  readonly share: number;
}

/** What a scenario's streams are: those of its generated workload, or else of its scripts, or else its films equally. */
export function mixOf(studio: Studio): Portion[] {
  const { workload } = studio.settings;
  const films = studio.films.map(({ film }) => film);
  const equally = films.map((film): Portion => ({ film, mode: "play", share: 1 }));
  if (workload.interarrival !== undefined) {
    const portions = popularity(films.length, workload).flatMap((share, rank): Portion[] => [
      { film: films[rank] as Film, mode: "play", share: share * (1 - workload.recordShare) },
      { film: films[rank] as Film, mode: "record", share: share * workload.recordShare },
    ]);
    return normalised(portions);
  }
  const scripted = workload.clients > 0 ? [] : scriptedMix(studio);
  return normalised(scripted.length > 0 ? scripted : equally);
}

/** Each client counts once, shared between the films that it plays or records. */
function scriptedMix({ films, clients }: Studio): Portion[] {
  const footage = clients.flatMap(({ script }) =>
    script.flatMap((command) => (command.verb === "MS_REC" ? [command.footage] : [])),
  );
  const byName = new Map([...footage, ...films.map(({ film }) => film)].map((film) => [film.name, film]));
  const portions = new Map<string, { film: Film; mode: Mode; share: number }>();
  for (const { script } of clients) {
    const services = new Set<{ share: number }>();
    for (const command of script) {
      const film = command.verb === "MS_REC" ? command.footage : command.verb === "MS_PLAY" && byName.get(command.film);
      const mode = command.verb === "MS_REC" ? "record" : "play";
      if (film) services.add(remembered(portions, `${mode} ${film.name}`, () => ({ film, mode, share: 0 })));
    }
    for (const service of services) service.share += 1 / services.size;
  }
  return [...portions.values()];
}

function normalised(portions: readonly Portion[]): Portion[] {
  const total = sumOf(portions, ({ share }) => share);
  return portions.filter(({ share }) => share > 0).map((portion) => ({ ...portion, share: portion.share / total }));
}

/** Deals streams out by Sainte-Laguë: equal shares get them in turn, and one more stream never takes one away. */
export function deal(mix: readonly Portion[], streams: number): number[] {
  const counts = mix.map(({ share }) => Math.max(0, Math.floor(share * (streams - mix.length))));
  for (let dealt = sumOf(counts, Number); dealt < streams; dealt++) {
    const claims = mix.map(({ share }, index) => share / (2 * (counts[index] as number) + 1));
    (counts[claims.indexOf(Math.max(...claims))] as number)++;
  }
  return counts;
}
