import type { Nanos } from "../core/units.ts";
import type { Film } from "../media/film.ts";
import type { FilmSpec } from "../media/film-spec.ts";
import type { Order } from "../protocol/client-server.ts";
import { NO_STREAM } from "../protocol/message.ts";

/** One line of a client's script. The next line is read once `hold` has passed. */
export type Command<Footage = FilmSpec> = {
  readonly hold: Nanos;
  /** For generated clients: pass over the order if the service that it belongs to was refused. */
  readonly ifServed?: boolean;
} & (
  | { readonly verb: "CONN_REQ" | "DISC_REQ" | "MS_STOP" | "MS_END" | "MS_WAIT" }
  | { readonly verb: "MS_PLAY"; readonly film: string; readonly startBlock?: number; readonly loops?: boolean }
  | { readonly verb: "MS_REC"; readonly footage: Footage }
  | { readonly verb: "MS_FORWARD" | "MS_REWIND"; readonly distance: Nanos }
);

const PLAIN_ORDERS = {
  CONN_REQ: "CLT_CONREQ",
  DISC_REQ: "CLT_DSCREQ",
  MS_STOP: "CLT_CMDSTP",
  MS_END: "CLT_CMDEND",
} as const;

/** What a command asks of the server. The transfer unit fills in the STREAM_ID. */
export function orderFor(command: Command<Film>): Order | undefined {
  const streamId = NO_STREAM;
  switch (command.verb) {
    case "MS_WAIT":
      return undefined;
    case "MS_PLAY":
      return { type: "CLT_CMDPLA", streamId, name: command.film, startBlock: command.startBlock, loops: command.loops };
    case "MS_REC":
      return { type: "CLT_CMDREC", streamId, film: command.footage };
    case "MS_FORWARD":
      return { type: "CLT_CMDFWD", streamId, distance: command.distance };
    case "MS_REWIND":
      return { type: "CLT_CMDREW", streamId, distance: command.distance };
    default:
      return { type: PLAIN_ORDERS[command.verb], streamId };
  }
}
