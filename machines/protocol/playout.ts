import type { Nanos } from "../core/units.ts";
import type { PlayedBlock } from "./client-server.ts";
import type { Messages, Plain } from "./message.ts";

/** Under the names of Hong, Koo and Jeong, but for PAUSE and FLUSH, which a viewer who stops, fast-forwards and rewinds needs. */
export type ToReceiver = Messages<{
  READY: Plain;
  START: { orderedAt: Nanos };
  /** Describes the medium before its data come. The receiver answers with OK. */
  HEADER: { totalBits: number; playingRate: number };
  DATA: PlayedBlock;
  END: Plain;
  BUFOK: Plain;
  PAUSE: Plain;
  FLUSH: Plain;
}>;

export type FromReceiver = Messages<{
  REQUEST: Plain;
  /** With the rate at which data has lately been coming, once that is known. */
  OK: { incomingRate: number | undefined };
  REVEND: Plain;
  BUFFUL: Plain;
  RESTART: Plain;
}>;
