import { fault, type Theme } from "./chance.ts";

function simpleDisk({ pick, sometimes, isHealthy }: Theme, largestFilmBits: number): string[] {
  return [
    isHealthy ? "Server.ResourceMax = 400" : `Server.disk.rate = ${pick(0.4, 3, 6, 20)}Mbps`,
    ...(isHealthy ? [] : sometimes(`Server.disk.capacity = ${largestFilmBits * pick(1, 2)}b`, 0.5)),
    ...sometimes("Server.disk.seek = 30ms\nServer.disk.rotation = 1ms\nServer.disk.writeFactor = 1.5"),
  ];
}

function drive({ pick, sometimes, isHealthy }: Theme, disk: string): string[] {
  const type = pick("simple", "hdd", "ssd");
  return [
    `${disk}.type = ${type}\n${disk}.rate = ${isHealthy ? 20 : pick(1, 3, 10)}Mbps`,
    ...(type === "hdd" ? sometimes(`${disk}.writeBack = ${pick(true, false)}\n${disk}.cache = ${pick(0, 1)}MiB`) : []),
    ...(type === "ssd" ? sometimes(`${disk}.preset = intel-p4500\n${disk}.readLatency = 1ms`) : []),
  ];
}

function cache({ pick, sometimes }: Theme, node: string): string[] {
  const cache = `${pick("Server", node)}.${pick("vfs", "volume", "blockServer")}.cache`;
  return [
    `${cache}.size = 1MiB\n${cache}.line = 64KiB`,
    `${cache}.readAhead = ${pick(0, 128)}KiB\n${cache}.writeBack = ${pick(true, false)}`,
    ...sometimes(`${cache}.hitRatio = ${pick(0, 0.5, 1)}`),
  ];
}

function nfs(theme: Theme): string[] {
  const { pick, sometimes, isHealthy } = theme;
  return [
    `Mount.films.server = nas\n**.link.rate = ${isHealthy ? 100 : pick(2, 5, 100)}Mbps`,
    ...sometimes("**.bitErrorRate = 1e-6"),
    ...sometimes(`Mount.films.chunk = ${pick(16, 128)}KiB`),
    ...sometimes(`Mount.films.calls = ${pick(1, 4)}`),
    ...sometimes(`Node.nas.nfs.threads = ${pick(1, 4)}`),
    ...sometimes("Node.nas.switch = rack\nSwitch.rack.uplink = main\nSwitch.rack.link.delay = 2ms", 0.5),
    ...fault(theme, 0.4, "nfs", { kind: "outage", node: pick("nas", "Server") }),
  ];
}

function stack(theme: Theme): string[] {
  const { pick, sometimes, happens, below } = theme;
  const node = pick("Server", "Server", "Node.nas");
  const [raid, disks] = pick([0, 1], [0, 3], [1, 2], [10, 4], [5, 3], [6, 5], [50, 6], [60, 8]);
  const layout = happens(0.12) ? pick("ext2", "reiserfs") : "contiguous";
  // Holes need a large drive, whose rebuild is long unless it is made of few pieces.
  const [megabytes, stripe] = layout === "contiguous" ? [pick(24, 40), pick(64, 256, 256)] : [500, 1024];
  const spares = layout === "contiguous" ? pick(0, 1, 2) : 0;
  return [
    ...drive(theme, `${node}.disk`),
    `${node}.disk.capacity = ${megabytes}MB`,
    `${node}.volume.raid = ${raid}\n${node}.volume.disks = ${disks}\n${node}.volume.stripe = ${stripe}KiB`,
    `${node}.volume.spares = ${spares}`,
    ...sometimes(`${node}.volume.rebuildRate = 5MB/s`, 0.5),
    ...sometimes(`${node}.volume.controller = hardware\n${node}.volume.controllerCache = ${pick(1, 64)}MiB`),
    ...sometimes(`${node}.volume.maxRate = ${theme.isHealthy ? 100 : pick(2, 20)}Mbps`, 0.2),
    ...sometimes(`${node}.fs.openTime = 2ms\nFilm.*.sequence = true`, 0.2),
    `${node}.fs.layout = ${layout}\n${node}.fs.placement = ${pick("spread", "packed")}`,
    ...sometimes(`${node}.fs.requests = block\n${node}.fs.blockGroup = 64KiB`, 0.2),
    ...(raid > 0 ? sometimes("Server.volume.budget = degraded", 0.2) : []),
    ...(happens(0.35) ? cache(theme, node) : []),
    ...(node === "Server" ? [] : nfs(theme)),
    ...fault(theme, 0.3, "first", { drive: below(disks) }),
    ...fault(theme, 0.15, "second", { drive: below(disks) }),
    ...fault(theme, 0.25, "slow", { kind: "slow", drive: below(disks), factor: pick(4, theme.runsOut ? 8 : 1000) }),
  ];
}

/** Admission samples what each film costs of a stack, which takes longer than the run, so most scenarios have none. */
export const diskLines = (theme: Theme, largestFilmBits: number): string[] =>
  theme.happens(0.72) ? simpleDisk(theme, largestFilmBits) : stack(theme);

export function tapeLines({ pick, sometimes, happens }: Theme): string[] {
  if (happens(0.75)) return sometimes(`Server.tape.access = ${pick(0, 8)}`);
  return [
    `Server.tape.type = library\nServer.tape.drives = ${pick(1, 2)}\nServer.tape.preset = ${pick("lto-9", "dlt-8000")}`,
    ...["exchange", "load", "locate", "rewind", "unload"].map((step) => `Server.tape.${step} = ${pick(0, 1, 3)}`),
    ...sometimes("Server.tape.rate = 1Mbps"),
    ...sometimes("Server.tape.cartridge = 12MB"),
  ];
}
