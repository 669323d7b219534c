import type { Nanos } from "../../../../machines/core/units.ts";
import type { TraceRequest } from "../requests.ts";
import type { Row } from "./row.ts";

export type Entry =
  | (Omit<TraceRequest, "line"> & { readonly measured?: Nanos })
  /** An operation that the model lacks, by name. */
  | { readonly passedOver: string };

export interface TraceFormat {
  readonly name: string;
  readonly level: "block" | "file";
  readonly closedLoop: boolean;
  /** Whether this line, of data or a heading, shows a trace to be in this format. */
  recognises(cells: readonly string[]): boolean;
  /** A reader for one file. It gives nothing for a line that asks nothing of storage. */
  open(): (row: Row) => Entry | undefined;
}
