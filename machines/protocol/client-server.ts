import type { Nanos } from "../core/units.ts";
import type { Film } from "../media/film.ts";
import type { ServiceQuality } from "./admission.ts";
import type { Failure, Messages, Plain } from "./message.ts";

export interface PlayOrder {
  name: string;
  /** Generated clients begin anywhere, and may loop from the last block to the first. */
  startBlock?: number;
  loops?: boolean;
}

export interface MediaBlock {
  bits: number;
  duration: Nanos;
  /** Whether its film has a constant rate. */
  isSteady: boolean;
}

export interface PlayedBlock extends MediaBlock {
  block: number;
  /** Of the film's largest block. */
  peakBits: number;
  /** Present if the network lost the block, and this is only its gap. */
  lostBits?: number;
  /** The film ends with this block. */
  isLast?: boolean;
  /** How long the stream waited for tape since the block before. */
  staging: Nanos;
}

export interface JumpOrder {
  distance: Nanos;
  /** How far the picture is behind what the server has sent. */
  unplayedBlocks?: number;
}

/** The server answers each order exactly once, and a client has one order under way at a time. */
export type Order = Messages<{
  CLT_CONREQ: Plain;
  CLT_DSCREQ: Plain;
  CLT_CMDPLA: PlayOrder;
  CLT_CMDREC: { film: Film };
  CLT_CMDFWD: JumpOrder;
  CLT_CMDREW: JumpOrder;
  CLT_CMDSTP: Plain;
  CLT_CMDEND: Plain;
  CLT_ENDREC: Plain;
}>;

export type ClientToServer =
  | (Order & { readonly clientId: number; readonly quality?: ServiceQuality })
  | Messages<{ CLT_DATREC: MediaBlock; CLT_BUFFUL: Plain; CLT_RESTART: Plain; CLT_ALIVE: Plain }>;

/** Why a service was aborted. */
export const VANISHED = "the client vanished";
export const TIMED_OUT = "the server timed the client out";

export type ServerToClient = Messages<{
  MS_CONACK: Plain;
  MS_DSCACK: Plain;
  MS_CFMOK: Plain;
  MS_CFMERR: Failure;
  MS_DATPLA: PlayedBlock;
  MS_ENDPLA: Plain;
  MS_BUFOK: Plain;
  /** The server has heard nothing for too long, and has closed the stream. */
  MS_TIMOUT: Plain;
  /** The service cannot go on. The client answers by ending it. */
  MS_ABORT: { reason: string };
}>;
