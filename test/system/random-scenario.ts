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
    const opening = pick(`MS_PLAY 9 ${current.film}`, `MS_REC 20 ${current.footage}`, "MS_WAIT 0");
    const commands = [opening, ...Array.from({ length: pick(3, 8, 16) }, () => command(current))];
    return [`CONN_REQ ${hold()}`, ...commands, "DISC_REQ 0"].join("\n");
  }

  function network(): string[] {
    const type = pick("ideal", "ideal", "ideal", "switched", "switched", "shared");
    const outage = `Fault.cut.kind = outage\nFault.cut.at = ${pick(1, 5, 12)}\nFault.cut.duration = ${pick(0.5, 3, 12)}`;
    const switched = [
      ...sometimes(`Network.loss = ${pick(0.001, 0.05)}\nNetwork.transfer = ${pick("reliable", "best-effort")}`),
      ...sometimes(`Network.jitter = ${pick(0.01, 1)}`),
      ...sometimes("Network.queue = 100kB"),
      ...sometimes("Network.clientRate = 2Mbps"),
    ];
    return [
      `Network.type = ${type}\nNetwork.rate = ${pick(3, 20)}Mbps\nNetwork.timeout = ${pick(2, 8, 30)}`,
      ...(type === "switched" ? switched : []),
      ...(type === "shared" ? ["Network.packet = 20kB\nNetwork.frame = 100ms\nNetwork.rsv.deadline = 2s"] : []),
      ...(type === "ideal" ? [] : sometimes(outage)),
      ...(random() < 0.1
        ? [`Fault.gone.kind = vanish\nFault.gone.client = 0\nFault.gone.at = ${pick(0.2, 4, 15)}`]
        : []),
      ...sometimes(`Client[*].buffer.time = ${pick(0, 1, 6)}`),
      ...sometimes(
        `Client[*].buffer.size = ${pick(50, 400, 1000)}kB\nClient[*].buffer.defaultLevel = ${pick(0, 0, 60)}kB`,
      ),
    ];
  }

  function storage(): string[] {
    if (random() < 0.5)
      return [
        `Server.disk.rate = ${pick(0.4, 3, 6, 20)}Mbps`,
        `Server.disk.capacity = ${Math.max(...mostBits) * pick(1, 1, 9)}b`,
      ];
    const node = pick("Server", "Server", "Node.nas");
    const [raid, disks] = pick([0, 1], [0, 3], [1, 2], [10, 4], [5, 3], [6, 5]);
    const [type, layout] = [pick("simple", "hdd", "ssd"), pick("contiguous", "contiguous", "ext2")];
    const cache = `${pick("Server", node)}.${pick("vfs", "volume", "blockServer")}.cache`;
    const fault = (name: string) =>
      `Fault.${name}.at = ${pick(0, 3, 8, 20)}\nFault.${name}.drive = ${Math.floor(random() * disks)}`;
    return [
      `${node}.disk.type = ${type}`,
      `${node}.disk.rate = ${pick(1, 3, 10)}Mbps`,
      `${node}.disk.capacity = ${layout === "ext2" ? 500 : pick(11, 100)}MB`,
      `${node}.volume.raid = ${raid}\n${node}.volume.disks = ${disks}\n${node}.volume.stripe = ${pick(16, 256)}KiB`,
      `${node}.volume.spares = ${pick(0, 1, 2)}\n${node}.volume.rebuildRate = ${layout === "ext2" ? 100 : 5}MB/s`,
      `${node}.fs.layout = ${layout}\n${node}.fs.placement = ${pick("spread", "packed")}`,
      ...sometimes(`${node}.fs.requests = block\n${node}.fs.blockGroup = 64KiB`),
      ...sometimes(
        `${cache}.size = 1MiB\n${cache}.readAhead = ${pick(0, 128)}KiB\n${cache}.writeBack = ${pick(true, false)}`,
      ),
      ...(node === "Server"
        ? []
        : [`Mount.films.server = nas\n**.link.rate = ${pick(5, 100)}Mbps\n**.bitErrorRate = ${pick(0, 1e-6)}`]),
      ...sometimes(fault("first")),
      ...sometimes(`${fault("second")}\nFault.second.kind = ${pick("fail", "slow")}`),
      ...sometimes(`Server.tape.type = library\nServer.tape.drives = ${pick(1, 2)}`),
    ];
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
      ...storage(),
      ...network(),
      ...sometimes(`Server.cpu.perMessage = ${pick(0.01, 2, 15)}ms`),
      `Network.delay = ${pick(0, 0.001, 0.4)}`,
      ...sometimes(`Server.memory = ${pick(1, 3)}MB`),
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
