import type { Nanos } from "../../machines/core/units.ts";

/** The blocks of one recording that have left the camera, and are neither on disk nor lost. */
export class UnwrittenBlocks {
  /** By their number in the recording, oldest first. */
  private readonly blocks = new Map<number, { readonly sentAt: Nanos; readonly bits: number }>();
  private sent = 0;
  /** How much of the oldest is on disk. */
  private settledBits = 0;

  add(sentAt: Nanos, bits: number): void {
    // An empty block is never waited for.
    if (bits > 0) this.blocks.set(this.sent, { sentAt, bits });
    this.sent++;
  }

  lose(block: number): void {
    this.blocks.delete(block);
  }

  settle(writtenBits: number): void {
    this.settledBits += writtenBits;
    for (const [block, { bits }] of this.blocks) {
      if (bits > this.settledBits) return;
      this.settledBits -= bits;
      this.blocks.delete(block);
    }
  }

  countSentBefore(time: Nanos): number {
    return [...this.blocks.values()].filter(({ sentAt }) => sentAt < time).length;
  }
}
