import type { MixShare } from "./capacity/mix.ts";
import { remembered } from "./core/containers/remembered.ts";
import { sumOf } from "./core/sum.ts";
import type { Film } from "./media/film.ts";
import type { Mode } from "./protocol/message.ts";
import type { Studio } from "./studio-spec.ts";
import { allFilmsOf } from "./studio-spec.ts";
import { popularity } from "./workload/generate.ts";
import { partsOf } from "./workload/streams.ts";

/** What a scenario's streams are: its `Streams`, or else those of its generated workload or of its scripts, or else its films equally. */
export function mixOf(studio: Studio): MixShare[] {
  if (studio.streams.length > 0)
    return normalised(
      partsOf(studio.streams).map(({ group, film, count }) => ({
        film: group.mode === "record" ? film.endless(film.name, { bits: film.bits, firstBlock: 0 }) : film,
        mode: group.mode,
        share: count,
        hasOwnFile: group.hasOwnFiles,
        site: group.site,
      })),
    );
  return atTheirSites(studio, clientMixOf(studio));
}

/** Each site has its share of the clients, and they all have the same mix. */
function atTheirSites({ clients, settings, viewerOf, sites }: Studio, mix: MixShare[]): MixShare[] {
  if (sites.length < 2) return mix;
  const ids = Array.from(
    { length: Math.max(1, settings.workload.clients + clients.length) },
    (_, id) => viewerOf(id).site,
  );
  return normalised(
    sites.flatMap((site) =>
      mix.map((part) => ({ ...part, site, share: part.share * ids.filter((one) => one === site).length })),
    ),
  );
}

function clientMixOf(studio: Studio): MixShare[] {
  const { workload } = studio.settings;
  const films = studio.films.map(({ film }) => film);
  const equally = films.map((film): MixShare => ({ film, mode: "play", share: 1 }));
  if (workload.interarrival !== undefined) {
    const shares = popularity(films.length, workload).flatMap((share, rank): MixShare[] => [
      { film: films[rank] as Film, mode: "play", share: share * (1 - workload.recordShare) },
      { film: films[rank] as Film, mode: "record", share: share * workload.recordShare },
    ]);
    return normalised(shares);
  }
  const scripted = workload.clients > 0 ? [] : scriptedMix(studio);
  return normalised(scripted.length > 0 ? scripted : equally);
}

/** Each client counts once, shared between the films that it plays or records. */
function scriptedMix(studio: Studio): MixShare[] {
  const byName = new Map(allFilmsOf(studio).map((film) => [film.name, film]));
  const shares = new Map<string, { film: Film; mode: Mode; share: number }>();
  for (const { script } of studio.clients) {
    const services = new Set<{ share: number }>();
    for (const command of script) {
      const film = command.verb === "MS_REC" ? command.footage : command.verb === "MS_PLAY" && byName.get(command.film);
      const mode = command.verb === "MS_REC" ? "record" : "play";
      if (film) services.add(remembered(shares, `${mode} ${film.name}`, () => ({ film, mode, share: 0 })));
    }
    for (const service of services) service.share += 1 / services.size;
  }
  return [...shares.values()];
}

function normalised(shares: readonly MixShare[]): MixShare[] {
  const total = sumOf(shares, ({ share }) => share);
  return shares.filter(({ share }) => share > 0).map((part) => ({ ...part, share: part.share / total }));
}
