import { choice, number, rate, type Settings, size, time } from "../core/parameter.ts";

export const networkParameters = {
  type: choice("Network.type", ["ideal", "switched", "shared"], {
    default: "ideal",
    help: "The network between the server and its clients",
  }),
  delay: time("Network.delay", { default: "1ms", min: "0s", max: "1h", help: "The latency in each direction" }),
  rate: rate("Network.rate", {
    default: "100Mbps",
    min: "1kbps",
    help: "The bandwidth of the server's link each way, or of the shared medium",
  }),
  clientRate: rate("Network.clientRate", {
    unset: "no limit",
    min: "1kbps",
    help: "Switched: the bandwidth of each client's own link",
  }),
  jitter: time("Network.jitter", {
    default: "0s",
    min: "0s",
    max: "1h",
    help: "Switched: the most that chance adds to the delay",
  }),
  loss: number("Network.loss", {
    default: "0",
    min: "0",
    max: "0.5",
    help: "Switched: the chance that a frame of 1,500 bytes is lost",
  }),
  queue: size("Network.queue", { unset: "unlimited", min: "1B", help: "Switched: what may wait before each link" }),
  retransmit: time("Network.retransmit", {
    unset: "two delays, and at least 10ms",
    min: "10us",
    max: "1h",
    help: "Switched: how long after a loss it is sent again",
  }),
  transfer: choice("Network.transfer", ["reliable", "best-effort"], {
    default: "reliable",
    help: "Switched: whether a played block that is lost is sent again",
  }),
  timeout: time("Network.timeout", {
    default: "30s",
    min: "100ms",
    help: "How long the server keeps the stream of a client from which it hears nothing",
  }),
};

export type NetworkSettings = Settings<typeof networkParameters>;
