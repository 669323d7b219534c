import { ini } from "../system/support.ts";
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
