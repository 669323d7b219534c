import { randomBytes } from "node:crypto";
import type { FileHandle } from "node:fs/promises";
import { open } from "node:fs/promises";
import { remembered } from "../../../../machines/core/containers/remembered.ts";
import type { HostMemory } from "../../../../machines/modules/resources.ts";
import type { Io } from "../../../../machines/protocol/io.ts";
/** What one live module may use of this computer. */
export const LIVE_LIMITS = { fileBits: 8 * 2 ** 28, memoryBits: 8 * 2 ** 30 };
const PIECE_BYTES = 2 ** 20;

/** A module's one file, in the run's own scratch folder. Writes are flushed to the disk. */
export class ScratchFile {
  private readonly handle: FileHandle;
  private readonly piece = randomBytes(PIECE_BYTES);

  private constructor(handle: FileHandle) {
    this.handle = handle;
  }

  /** A file that is to be read is filled first, since holes would cost nothing. */
  static async create(path: string, isFilled: boolean): Promise<ScratchFile> {
    const file = new ScratchFile(await open(path, "wx+", 0o600));
    if (isFilled) await file.move({ write: true, offset: 0, length: LIVE_LIMITS.fileBits });
    return file;
  }

  async move({ write, offset, length }: Pick<Io, "write" | "offset" | "length">): Promise<void> {
    const end = Math.ceil((offset + length) / 8);
    for (let at = offset / 8; at < end; at += PIECE_BYTES) {
      const bytes = Math.min(PIECE_BYTES, end - at);
      await (write ? this.handle.write(this.piece, 0, bytes, at) : this.handle.read(this.piece, 0, bytes, at));
    }
    if (write) await this.handle.datasync();
  }
}

/** Really takes memory, and touches every page of it. `onExcess` is called in place of passing the limit. */
export function realMemory(onExcess: () => void): HostMemory {
  const held = new Map<object, Buffer[]>();
  let total = 0;
  return {
    hold(job, bits) {
      total += bits;
      if (total > LIVE_LIMITS.memoryBits) onExcess();
      else remembered(held, job, () => []).push(Buffer.alloc(Math.ceil(bits / 8), 1));
      return 0;
    },
    release(job, bits) {
      total -= bits;
      held.delete(job);
    },
  };
}
