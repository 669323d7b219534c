import type { Film } from "../media/film.ts";
import type { Nanos } from "../units.ts";
import type { Failure, Messages, Plain } from "./message.ts";

export interface PlayOrder {
  name: string;
  /** Generated clients begin anywhere, and may go round from the last block to the first. */
  startBlock?: number;
  loops?: boolean;
}

export interface PlayedBlock {
  block: number;
  bits: number;
  duration: Nanos;
  /** How long the stream waited for tape since the block before. */
  staging: Nanos;
}

/** The server answers each order exactly once, and a client has one order under way at a time. */
export type Order = Messages<{
  CLT_CONREQ: Plain;
  CLT_DSCREQ: Plain;
  CLT_CMDPLA: PlayOrder;
  CLT_CMDREC: { film: Film };
  CLT_CMDFWD: { distance: Nanos };
  CLT_CMDREW: { distance: Nanos };
  CLT_CMDSTP: Plain;
  CLT_CMDEND: Plain;
  CLT_ENDREC: Plain;
}>;

export type ClientToServer = (Order & { readonly clientId: number }) | Messages<{ CLT_DATREC: { bits: number } }>;

export type ServerToClient = Messages<{
  MS_CONACK: Plain;
  MS_DSCACK: Plain;
  MS_CFMOK: Plain;
  MS_CFMERR: Failure;
  MS_DATPLA: PlayedBlock;
  MS_ENDPLA: Plain;
  /** The service cannot go on. The client answers by ending it. */
  MS_ABORT: { reason: string };
}>;
