import type { Nanos } from "../core/units.ts";
import type { Film } from "../media/film.ts";
import type { Failure, Medium, Messages, Mode, Plain } from "./message.ts";

/** Fetch the next `length` bits, which complete the next `blocks` blocks. */
export interface ReadOrder {
  blocks: number;
  length: number;
  deadline: Nanos;
}

export interface WriteOrder {
  blocks: number;
  deadline: Nanos;
}

/** Move by `blocks` from the block that the viewer has reached, which lies behind the last one read. */
export interface JumpOrder {
  from: number;
  blocks: number;
}

export type ClientManagerToDirectory = Messages<{
  CLTDIR_CRTSTR: Plain;
  CLTDIR_DLTSTR: Plain;
  CLTDIR_RESSTR: Plain;
  CLTDIR_GETINF: { name: string };
  CLTDIR_FILOPN: { film: Film; mode: Mode; startBlock: number };
  CLTDIR_CMDPLA: ReadOrder;
  CLTDIR_PLANXT: ReadOrder;
  CLTDIR_CMDREC: WriteOrder;
  CLTDIR_RECNEXT: WriteOrder;
  /** Writes what the FIFO still holds after a stop. */
  CLTDIR_DATREC: WriteOrder;
  CLTDIR_CMDFWD: JumpOrder;
  CLTDIR_CMDREW: JumpOrder;
  CLTDIR_CMDEND: Plain;
}>;

export type DirectoryToClientManager = Messages<{
  DIRCLT_FILINF: { film: Film | undefined };
  DIRCLT_FILOPN: { bitsOnDisk: number };
  DIRCLT_CFMERR: Failure;
  /** The copy from tape has come further. */
  DIRCLT_STAGED: { bitsOnDisk: number };
  /** The storage has lost data that this stream needs. */
  DIRCLT_IOFAIL: Plain;
  DIRCLT_POSITN: { block: number };
  /** The stream's last request has been served and its file is closed. */
  DIRCLT_FILCLS: Plain;
}>;

/** Between the directory manager's own children: a copy is a stream of its own, for which others wait. */
export type WithinDirectory = Messages<{
  DIRDIR_CRTCPY: { film: Film; to: Medium };
  DIRDIR_CFMOK: Plain;
  DIRDIR_CFMERR: Failure;
}>;
