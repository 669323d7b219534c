import type { Film } from "../media/film.ts";
import type { ServiceQuality } from "./admission.ts";
import type { JumpOrder, PlayedBlock, PlayOrder } from "./client-server.ts";
import type { Failure, Messages, Plain } from "./message.ts";

export type NetworkToClientManager = Messages<{
  NWKCLT_CRTSTR: Plain;
  NWKCLT_DLTSTR: Plain;
  NWKCLT_CMDPLA: PlayOrder & { quality?: ServiceQuality };
  NWKCLT_CMDREC: { film: Film; quality?: ServiceQuality };
  NWKCLT_CMDFWD: JumpOrder;
  NWKCLT_CMDREW: JumpOrder;
  NWKCLT_CMDSTP: Plain;
  NWKCLT_CMDEND: Plain;
  NWKCLT_DATREC: { bits: number };
  NWKCLT_ENDREC: Plain;
  NWKCLT_BUFFUL: Plain;
  NWKCLT_RESTART: Plain;
}>;

export type ClientManagerToNetwork = Messages<{
  CLTNWK_CFMOK: Plain;
  CLTNWK_CFMERR: Failure;
  CLTNWK_DATPLA: PlayedBlock;
  CLTNWK_ENDPLA: Plain;
  CLTNWK_BUFOK: Plain;
  CLTNWK_ABORT: { reason: string };
  CLTNWK_DLTSTR: Plain;
}>;

/** The network manager has given a connecting client its STREAM_ID. */
export type WithinNetworkManager = Messages<{ NWKNWK_CRTSTR: { clientId: number } }>;
