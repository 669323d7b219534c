import seedrandom from "seedrandom";
import { infFile, sum } from "./support.ts";

const FILMS = ["a", "b", "c", "d"];
const FOOTAGE = ["r", "s"];

/** A small scenario whose scripts, legal and not, do things at awkward moments. Every client disconnects at the end. */
export function randomScenario(seed: number): Record<string, string> {
  const random = seedrandom(`scenario ${seed}`);
  const pick = <Item>(...items: Item[]) => items[Math.floor(random() * items.length)] as Item;
  const sometimes = (line: string) => (random() < 0.3 ? [line] : []);
  const shapes = [...FILMS, ...FOOTAGE].map((name) => ({
    name,
    blocks: pick(1, 12, 16, 25),
    gop: pick(5, 14, 25, 30, 60),
    cells: pick([5], [4, 9], [5, 6, 7, 12]),
  }));
  const film = (name: string) => infFile(shapes.find((shape) => shape.name === name));
  const mostBits = shapes.map(({ blocks, gop, cells }) => (blocks * gop * (Math.max(...cells) + 1) * 1e5) / 25);
  const hold = () => pick(0, 0, 0.001, 0.3, 1, 1, 2.5, 4, 9, 20);

  function command(current: { film: string; footage: string }): string {
    if (random() < 0.15) current.film = pick(...FILMS, ...FOOTAGE);
    if (random() < 0.15) current.footage = pick(...FOOTAGE);
    const [play, record, stop] = [
      `MS_PLAY ${hold()} ${current.film}`,
      `MS_REC ${hold()} ${current.footage}`,
      `MS_STOP ${hold()}`,
    ];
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
      `MS_END ${hold()}`,
      `MS_END ${hold()}`,
      reconnect,
      other,
    );
  }

  function script(): string {
    const current = { film: pick(...FILMS), footage: pick(...FOOTAGE) };
    const commands = Array.from({ length: pick(3, 8, 16) }, () => command(current));
    return [`CONN_REQ ${hold()}`, ...commands, "DISC_REQ 0"].join("\n");
  }

  const files: Record<string, string> = {
    "omnetpp.ini": [
      "[General]",
      "sim-time-limit = 10d",
      `seed-set = ${seed}`,
      `Server.OsServiceRound = ${pick(0.4, 1, 1, 1.7)}`,
      `ClientServiceRound = ${pick(0.2, 1, 1, 2.5, 5)}`,
      `Server.CopySpeed = ${pick(0.7, 1, 2.5, 4)}`,
      `Server.MsErrorProbability = ${pick(0, 0.01, 0.5, 1)}`,
      `Server.retrieval = ${pick("ctl", "ctl", "gctl")}`,
      ...sometimes("Server.gctl.lead = 0s"),
      `Server.admission = ${pick("statistical", "statistical", "deterministic", "gaussian", "none")}`,
      `Server.scheduler = ${pick("scan-edf", "scan", "c-scan", "edf", "fcfs")}`,
      `Server.disk.rate = ${pick(0.4, 3, 6, 20)}Mbps`,
      `Network.delay = ${pick(0, 0.001, 0.4)}`,
      ...sometimes(`Server.memory = ${pick(1, 3)}MB`),
      `Server.disk.capacity = ${Math.max(...mostBits) * pick(1, 1, 9)}b`,
      ...sometimes(`Server.tape.capacity = ${sum(mostBits.slice(1, 4))}b`),
    ].join("\n"),
    "disc/disc.dir": "a",
    "disc/a.inf": film("a"),
    "tape/tape.dir": "b\nc\nd",
  };
  for (const name of FILMS.slice(1)) files[`tape/${name}.inf`] = film(name);
  for (const name of FOOTAGE) files[`${name}.inf`] = film(name);
  for (let client = pick(0, 1, 3, 5); client >= 0; client--) files[`client${client}.cmd`] = script();
  return files;
}

export const printScenario = (files: Record<string, string>) =>
  Object.entries(files)
    .map(([name, text]) => `--- ${name}\n${text}`)
    .join("\n");
