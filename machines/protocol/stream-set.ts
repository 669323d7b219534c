import type { StreamId } from "./message.ts";

/** A set of STREAM_IDs at a byte each. Every message asks it, and it stays in the processor's cache where a Set does not. */
export class StreamSet {
  size = 0;
  private flags = new Uint8Array(64);

  has(streamId: StreamId): boolean {
    return this.flags[streamId] === 1;
  }

  add(streamId: StreamId): void {
    if (streamId >= this.flags.length) {
      const flags = new Uint8Array(2 * streamId);
      flags.set(this.flags);
      this.flags = flags;
    }
    this.size += Number(!this.has(streamId));
    this.flags[streamId] = 1;
  }

  delete(streamId: StreamId): void {
    this.size -= Number(this.has(streamId));
    this.flags[streamId] = 0;
  }

  toJSON(): string {
    return `${this.size} open`;
  }
}
