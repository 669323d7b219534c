import type { StreamId } from "./message.ts";

const [OPEN, CLOSED] = [1, 2];

/** The open STREAM_IDs, and those that were open once, at a byte each. Every message asks it, and it stays in the processor's cache where a Set does not. */
export class StreamSet {
  size = 0;
  private flags = new Uint8Array(64);

  has(streamId: StreamId): boolean {
    return this.flags[streamId] === OPEN;
  }

  wasClosed(streamId: StreamId): boolean {
    return this.flags[streamId] === CLOSED;
  }

  add(streamId: StreamId): void {
    if (streamId >= this.flags.length) {
      const flags = new Uint8Array(2 * streamId);
      flags.set(this.flags);
      this.flags = flags;
    }
    this.size += Number(!this.has(streamId));
    this.flags[streamId] = OPEN;
  }

  delete(streamId: StreamId): void {
    this.size -= Number(this.has(streamId));
    this.flags[streamId] = CLOSED;
  }

  toJSON(): string {
    return `${this.size} open`;
  }
}
