import { constantFilm, ini } from "../system/support.ts";
import { scenarioWith } from "../validation/scratch.ts";
import { burstyFilm } from "./plan.ts";

/** That many viewers of a bursty film, a block a second each, all admitted by convolution. */
export const manyStreams = (streams: number, seconds: number) =>
  scenarioWith({
    "omnetpp.ini": ini(
      `sim-time-limit = ${seconds}s`,
      `Workload.clients = ${streams}`,
      `Server.disk.rate = ${streams * 3}Mbps`,
      "Server.disk.rotation = 0.02ms",
    ),
    ...burstyFilm(),
  });

/** Viewers of three long films of a constant rate, all admitted. `prefix` is the node that has the RAID 6. */
const onRaid =
  (prefix: string, drives: number, bitRate: number, ...more: string[]) =>
  (streams: number, seconds: number) =>
    scenarioWith({
      "omnetpp.ini": ini(
        `sim-time-limit = ${seconds}s`,
        `Workload.clients = ${streams}`,
        "Server.admission = none",
        `${prefix}.disk.type = hdd`,
        `${prefix}.volume.raid = 6`,
        `${prefix}.volume.disks = ${drives}`,
        ...["a", "b", "c"].map((name) => constantFilm(name, `${bitRate}bps`, "2h")),
        ...more,
      ),
    });

/** Each with the simulated seconds that are timed of this tree, the release and SimGrid, which slows down on long runs. */
export const LOADS = {
  few: {
    name: "100 streams, simple disk",
    streams: 100,
    drives: 1,
    bitRate: 2e6,
    scenarioOf: manyStreams,
    seconds: [3000, 3000, 300],
  },
  some: {
    name: "1,000 streams, simple disk",
    streams: 1000,
    drives: 1,
    bitRate: 2e6,
    scenarioOf: manyStreams,
    seconds: [300, 300, 60],
  },
  many: {
    name: "5,000 streams, simple disk",
    streams: 5000,
    drives: 1,
    bitRate: 2e6,
    scenarioOf: manyStreams,
    seconds: [120, 120, 60],
  },
  raid: {
    name: "18 streams, RAID 6 of 12",
    streams: 18,
    drives: 12,
    bitRate: 737e6,
    scenarioOf: onRaid("Server", 12, 737e6),
    seconds: [3000, 600, 300],
  },
  nas: {
    name: "25 streams, NAS",
    streams: 25,
    drives: 8,
    bitRate: 220e6,
    scenarioOf: onRaid("Node.nas", 8, 220e6, "Mount.films.server = nas"),
    seconds: [1800, 60, 300],
  },
};

/** Scenarios with few messages that once took very long. */
export const TINY = {
  "a film of 100 bit/s under GCTL": [
    "run",
    scenarioWith({
      "omnetpp.ini": ini(
        "sim-time-limit = 1s",
        "Server.retrieval = gctl",
        "ClientServiceRound = 10min",
        "Workload.clients = 2",
        constantFilm("a", "100bps", "10h"),
        constantFilm("b", "2Mbps", "10h"),
      ),
    }),
  ],
  "RAID 1 on 256 drives": [
    "run",
    scenarioWith({
      "omnetpp.ini": ini(
        "sim-time-limit = 1s",
        "Server.disk.type = hdd",
        "Server.volume.raid = 1",
        "Server.volume.disks = 256",
        "Workload.clients = 2",
        constantFilm("a", "2Mbps", "10min"),
      ),
    }),
  ],
  "--verify with rounds of an hour": [
    "plan",
    "--verify",
    scenarioWith({
      "omnetpp.ini": ini("Server.OsServiceRound = 1h", constantFilm("a", "2Mbps", "2h")),
    }),
  ],
};
