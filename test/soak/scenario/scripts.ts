import type { Chance } from "./chance.ts";

export const FILMS = ["a", "b", "c", "d"];
export const FOOTAGE = ["r", "s"];

/** Orders, legal and not, at awkward moments. */
export function wildScript({ pick, happens }: Chance, films: string[]): string {
  const hold = () => pick(0, 0, 0.001, 0.3, 1, 1, 2.5, 4, 6, 12);
  let [film, footage] = [pick(...films), pick(...FOOTAGE)];

  function command(): string {
    if (happens(0.15)) film = pick(...films, ...FOOTAGE);
    if (happens(0.15)) footage = pick(...FOOTAGE);
    const [play, record] = [`MS_PLAY ${hold()} ${film}`, `MS_REC ${hold()} ${footage}`];
    const [stop, end] = [`MS_STOP ${hold()}`, `MS_END ${hold()}`];
    const wind = `${pick("MS_FORWARD", "MS_REWIND")} ${hold()} ${pick(0, 0.5, 3, 1000)}`;
    const reconnect = `DISC_REQ ${hold()}\nCONN_REQ ${hold()}`;
    const other = `${pick("MS_WAIT", "CONN_REQ", "DISC_REQ")} ${hold()}`;
    return pick(
      play,
      play,
      play,
      play,
      record,
      record,
      stop,
      stop,
      `${stop}\n${wind}`,
      wind,
      end,
      end,
      reconnect,
      other,
    );
  }

  const opening = pick(`MS_PLAY 9 ${film}`, `MS_PLAY 9 ${film}`, `MS_REC 12 ${footage}`, "MS_WAIT 0");
  return [`CONN_REQ ${hold()}`, opening, ...Array.from({ length: pick(2, 6, 12) }, command), "DISC_REQ 0"].join("\n");
}

/** One film or one recording, as a user would order it. */
export function plainScript({ pick, between, happens }: Chance, films: string[], footage: string): string {
  const hold = between(4, 25);
  const order = happens(0.3) ? `MS_REC ${hold} ${footage}` : `MS_PLAY ${hold} ${pick(...films)}`;
  return [`CONN_REQ ${between(0, 2)}`, order, ...pick([], ["MS_STOP 2"], ["MS_END 1"]), "DISC_REQ 0"].join("\n");
}
