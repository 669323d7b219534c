import { fault, type Theme } from "./chance.ts";

function switched(theme: Theme): string[] {
  const { pick, sometimes, isHealthy } = theme;
  const transfer = pick("reliable", "tcp", isHealthy ? "reliable" : "best-effort");
  return [
    ...sometimes(`Network.loss = ${pick(0.001, isHealthy ? 0.01 : 0.05)}`),
    ...sometimes(`Network.transfer = ${transfer}`, 0.5),
    ...sometimes(`Network.tcp.congestion = reno\nNetwork.tcp.window = ${isHealthy ? 4000 : pick(16, 256)}KiB`),
    ...sometimes(
      `Link.spare.from = Server\nLink.spare.to = viewers\nLink.spare.metric = 2\nLink.spare.rate = 20Mbps`,
      0.15,
    ),
    ...sometimes("Network.bond = 2", 0.15),
    ...sometimes(`Network.jitter = ${pick(0.01, 1)}`),
    // A full queue turns a packet away again and again, which is costly unless the tries are far apart.
    ...sometimes(`Network.queue = ${pick(100, 400)}kB\nNetwork.retransmit = ${pick(200, 500)}ms`, 0.2),
    ...sometimes(`Network.clientRate = ${isHealthy ? 10 : pick(0.7, 2)}Mbps`),
    ...fault(theme, 0.4, "cut", { kind: "outage" }),
  ];
}

function shared(theme: Theme): string[] {
  const { pick, sometimes } = theme;
  return [
    `Network.protocol = ${pick("integrated", "integrated", "tdm", "rsv", "cnt")}`,
    `Network.packet = 20kB\nNetwork.frame = 250ms\nNetwork.nodes = ${pick(1, 2, 4)}`,
    ...["tdm", "rsv", "cnt"].flatMap((traffic) => [
      `Network.${traffic}.deadline = 2s`,
      // Generated traffic never ends.
      ...(theme.runsOut ? [] : sometimes(`Network.${traffic}.load = 0.02`, 0.15)),
    ]),
    ...sometimes(`Network.frameOverhead = 1ms\nNetwork.tokenPass = ${pick(0, 100)}us`),
    ...sometimes(`Network.tdm.share = 0.5\nNetwork.cnt.slot = 1ms\nNetwork.cnt.backoff = ${pick(4, 8)}`),
    ...sometimes(pick("Network.missRate = 0.05", "Client[*].deadline = 1s\nClient[*].missRate = 0.01")),
    ...fault(theme, 0.4, "cut", { kind: "outage" }),
  ];
}

function viewers({ pick, sometimes, isHealthy }: Theme): string[] {
  const who = pick("Client[*]", "Client[*]", "Client[0]");
  return [
    ...sometimes(`${who}.buffer.time = ${isHealthy ? pick(3, 6) : pick(0, 1, 6)}`),
    ...sometimes(
      `${who}.buffer.size = ${isHealthy ? 2000 : pick(50, 150, 400, 1000)}kB\n${who}.buffer.adapt = ${pick(true, false)}`,
    ),
    ...(isHealthy ? [] : sometimes(`${who}.buffer.defaultLevel = 60kB`, 0.12)),
  ];
}

/** `clients` is the number that a fault can name. */
export function networkLines(theme: Theme, clients: number): string[] {
  const { pick, below, isHealthy } = theme;
  const type = pick("ideal", "ideal", "ideal", "switched", "switched", "switched", "switched", "shared");
  const rate = isHealthy ? 20 : pick(type === "shared" ? 6 : 1, 3, 20);
  return [
    `Network.type = ${type}\nNetwork.rate = ${rate}Mbps\nNetwork.delay = ${pick(0, 0.001, 0.001, 0.4)}`,
    `Network.timeout = ${isHealthy ? 30 : pick(2, 8, 30, 30)}`,
    ...(type === "switched" ? switched(theme) : type === "shared" ? shared(theme) : []),
    ...fault(theme, type === "switched" && clients ? 0.25 : 0, "own", { kind: "outage", client: below(clients) }),
    ...fault(theme, clients ? 0.08 : 0, "gone", { kind: "vanish", client: below(clients) }),
    ...viewers(theme),
  ];
}
