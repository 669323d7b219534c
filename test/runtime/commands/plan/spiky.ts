import { binomialTail, ini, listedFilm } from "../../../system/support.ts";
import { scratchFolder } from "../../support/scratch.ts";

// n streams with k large blocks ask n + 2k Mbit of a budget of 60.5, and k is binomial.
export const tailAt = (streams: number) => binomialTail(streams, 0.25, (60.5 - streams) / 2);
export const folder = () =>
  scratchFolder({
    "omnetpp.ini": ini(
      "Server.disk.rate = 60.5Mbps",
      "Server.disk.seek = 0",
      "Server.disk.rotation = 0",
      "MsErrorProbability = 1e-3",
    ),
    ...listedFilm("spiky", [1e6, 1e6, 1e6, 3e6]),
  });
