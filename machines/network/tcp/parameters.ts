import { withChoice } from "../../core/need.ts";
import type { Settings } from "../../core/parameter.ts";
import { choice, integer, namesIn, needing, size } from "../../core/parameter.ts";
import { congestionControls } from "./congestion.ts";

/** The keys beside `<prefix>.transfer = tcp`. */
export const tcpParametersOf = (prefix: string) =>
  needing(withChoice(`${prefix}.transfer`, "tcp"), {
    mtu: integer(`${prefix}.mtu`, {
      default: "1500",
      min: "576",
      max: "65535",
      help: "The largest IP packet in bytes; 9000 for jumbo frames",
    }),
    window: size(`${prefix}.tcp.window`, {
      default: "4MiB",
      min: "1KiB",
      max: "1GiB",
      help: "The receive window: the most data that a connection has in flight",
    }),
    congestion: choice(`${prefix}.tcp.congestion`, namesIn(congestionControls), {
      default: "cubic",
      help: "The congestion control",
    }),
  });

export type TcpSettings = Settings<ReturnType<typeof tcpParametersOf>>;
