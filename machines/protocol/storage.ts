import type { Nanos } from "../core/units.ts";
import type { Messages, Plain, StreamId } from "./message.ts";

/** One read or write of a file, in bits. A read that passes the file's end goes on at its start. */
export interface Access {
  readonly streamId: StreamId;
  readonly file: string;
  readonly offset: number;
  readonly length: number;
  readonly write: boolean;
  readonly deadline: Nanos;
  /** The files that must be opened for it, where a film has one for each frame. */
  readonly opens?: number;
}

export type ToRounds = Messages<{ OSRND_ACCESS: { access: Access } }>;

export type ToDisk = Messages<{
  /** Everything that arrived during disk round `index`. */
  RNDDSK_ACCESS: { index: number; accesses: readonly Access[] };
  OSDSK_FILCRT: { file: string; length: number };
  /** A recording has ended short of the room that it claimed. */
  OSDSK_FILTRM: { file: string; length: number };
  OSDSK_FILDEL: { file: string };
}>;

export type ToTape = Messages<{
  /** `pace` is the least time that one access takes, which holds the copy to its speed. */
  OSTAP_FILOPN: { file: string; pace: Nanos };
  OSTAP_ACCESS: { access: Access };
  OSTAP_FILCLS: Plain;
}>;

export type StorageToOperatingSystem = Messages<{
  DSKOS_ACCESS: { access: Access; failed?: boolean };
  TAPOS_ACCESS: { access: Access };
}>;
