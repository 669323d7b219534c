import type { Nanos } from "../core/units.ts";
import type { MediaBlock, Order } from "./client-server.ts";
import type { Messages, Plain } from "./message.ts";

/** An order with the number of the script line that gave it, by which later news finds that line. */
export interface NumberedOrder {
  order: Order;
  line: number;
  orderedAt: Nanos;
  ifServed?: boolean;
  /** The transfer unit's own MS_END, which has no point once the aborted service is over. */
  ifAborted?: boolean;
}

export type VideoToTransfer = Messages<{
  VIDTRF_ORDER: NumberedOrder;
  VIDTRF_DATREC: MediaBlock;
  VIDTRF_FINISH: Plain;
}>;

export type TransferToVideo = Messages<{
  /** The server is ready for the recording's data; `fresh` unless it resumes a stopped one. */
  TRFVID_CFMREC: NumberedOrder & { fresh: boolean };
  TRFVID_ABORT: Plain;
  TRFVID_ENDPLA: { line: number };
}>;
