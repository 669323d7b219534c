import type { Nanos } from "../core/units.ts";
import type { Messages, Mode, Plain } from "./message.ts";

export type ToMemory = Messages<{
  CLTMEM_CRTSTR: Plain;
  CLTMEM_DLTSTR: Plain;
  CLTMEM_RESSTR: Plain;
  CLTMEM_ALLFIF: { fifoBits: number; mode: Mode };
  CLTMEM_GETSTA: Plain;
  CLTMEM_POPDAT: Plain;
  CLTMEM_INSDAT: { bits: number };
  DEVMEM_INSDAT: { bits: number };
  DEVMEM_POPDAT: Plain;
  /** Recorded blocks are on disk, so their memory is free. */
  DEVMEM_RELDAT: { length: number };
}>;

export type MemoryToClientManager = Messages<{
  /** `waited` is how long the block was awaited from the disk. */
  MEMCLT_DATPLA: { bits: number; waited: Nanos };
  /** The block counts run from the start of the recording. */
  MEMCLT_MEMSTA: { fifoBits: number; fillBits: number; storedBlocks: number; lostBlocks: number };
}>;

export type MemoryToDevice = Messages<{ MEMDEV_DATREC: { bits: number } }>;
