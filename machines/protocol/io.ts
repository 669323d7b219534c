import type { Nanos } from "../core/units.ts";
import type { Address, Messages, Plain } from "./message.ts";
import type { Access } from "./storage.ts";

/** The one request that every layer of storage understands. Below the file system, `file` is empty. One that opens or commits has no length. */
export interface Io extends Access {
  readonly replyTo: Address<FromLayer>;
  /** It closes a file on NFS, and so is answered once all that was written to the file is stored. */
  readonly commits?: boolean;
}

export type ToLayer = Messages<{
  IO_REQUST: { io: Io };
  /** Creates, shortens or, with no length, deletes a file. It has no answer, and block layers never get it. */
  IO_FILSET: { file: string; length: number | undefined };
}>;

/** Every request is answered exactly once, with the same `io` object. */
export type FromLayer = Messages<{ IO_FINISH: { io: Io; failed: boolean } }>;

export type DriveFault = Messages<{
  /** From now on every request fails, those in hand and in the queue too. */
  FLT_FAILED: Plain;
  /** From now on everything takes `factor` times as long. */
  FLT_SLOWED: { factor: number };
  /** A new drive has taken the failed one's place. */
  FLT_REPLAC: Plain;
}>;

export type ToDrive = Extract<ToLayer, { type: "IO_REQUST" }> | DriveFault;

export const SECTOR_BITS = 4096;

/** A drive of the volume turns slow by the given factor or, with none, fails. */
export type ToVolume =
  Extract<ToLayer, { type: "IO_REQUST" }> | Messages<{ FLT_DRIVE: { drive: number; slowdown?: number } }>;

/** A message that stands for several has their size, and the times at which they were sent or came. */
export interface Joinable {
  chunkBits?: number;
  times?: readonly Nanos[];
}

export type NfsCall =
  | Messages<{
      /**
       * `span` is what the server reads or writes for this call: with a read all that it reads ahead, and with the last
       * call of a write all that it has gathered. A call without one is answered from the server's memory.
       */
      NFS_CALL: { mount: string; connection: number; io: Io; span?: Pick<Io, "offset" | "length"> } & Joinable;
    }>
  | Extract<ToLayer, { type: "IO_FILSET" }>;
export type NfsReply = Messages<{ NFS_REPLY: { io: Io; failed: boolean } & Joinable }>;
