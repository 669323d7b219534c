import type { Address, Messages, Plain } from "./message.ts";
import type { Access } from "./storage.ts";

/** The one request that every layer of storage understands. Below the file system, `file` is empty. */
export interface Io extends Access {
  readonly replyTo: Address<FromLayer>;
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

export type NfsCall = Messages<{ NFS_CALL: { io: Io } }> | Extract<ToLayer, { type: "IO_FILSET" }>;
export type NfsReply = Messages<{ NFS_REPLY: { io: Io; failed: boolean } }>;
