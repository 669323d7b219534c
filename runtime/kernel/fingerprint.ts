import type { Nanos } from "../../machines/core/units.ts";
import type { Message } from "../../machines/protocol/message.ts";

const TWO_TO_32 = 2 ** 32;

/** FNV-1a. */
export function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash;
}

/** A running 64-bit hash of every message's time, sender, receiver, name, stream, block and size. It is not cryptographic. */
export class Fingerprint {
  private high = 0x243f6a88;
  private low = 0x13198a2e;
  private readonly typeHashes = new Map<string, number>();

  add(at: Nanos, fromHash: number, toHash: number, { type, streamId, bits = -1, block = 0 }: Message): void {
    let typeHash = this.typeHashes.get(type);
    if (typeHash === undefined) {
      typeHash = hashOf(type);
      this.typeHashes.set(type, typeHash);
    }
    this.mix(at | 0, (at / TWO_TO_32) | 0);
    this.mix(fromHash ^ Math.imul(toHash, 3), typeHash + block);
    this.mix(streamId ^ (((bits / TWO_TO_32) | 0) << 20), bits | 0);
  }

  private mix(first: number, second: number): void {
    const high = Math.imul(this.high ^ first, 0x85ebca6b);
    const low = Math.imul(this.low ^ second, 0xc2b2ae35);
    this.high = (((high << 13) | (high >>> 19)) + low) | 0;
    this.low = ((low << 17) | (low >>> 15)) ^ this.high;
  }

  toString(): string {
    return [this.high, this.low].map((half) => (half >>> 0).toString(16).padStart(8, "0")).join("");
  }
}
