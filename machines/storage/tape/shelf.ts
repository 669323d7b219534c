import { present } from "../../core/chart.ts";
import type { Access } from "../../protocol/storage.ts";
import type { Cartridge } from "./protocol.ts";

/** From `offset` on, a film lies on this cartridge. */
interface Part {
  readonly offset: number;
  readonly cartridge: Cartridge;
}

/** Which cartridge holds what. Cartridges are filled one after another, and never erased. */
export class Shelf {
  private readonly parts = new Map<string, Part[]>();
  private readonly cartridgeBits: number;
  private last: Cartridge = 0;
  private usedBits = 0;

  /** A film is split only if it is larger than a cartridge. */
  constructor(films: readonly { name: string; bits: number }[], cartridgeBits: number) {
    this.cartridgeBits = cartridgeBits;
    for (const { name, bits } of films) {
      let offset = 0;
      do {
        this.append(name, offset, Math.min(cartridgeBits, bits - offset));
        offset += cartridgeBits;
      } while (offset < bits);
    }
  }

  /** The cartridge on which an access begins. A write takes its room now. */
  place({ file, offset, length, write }: Access): Cartridge {
    if (write) this.append(file, offset, length);
    const part = this.parts.get(file)?.findLast((part) => part.offset <= offset);
    return present(part, `cartridge with ${file}`).cartridge;
  }

  private append(file: string, offset: number, length: number): void {
    if (this.usedBits > 0 && this.usedBits + length > this.cartridgeBits) {
      this.last++;
      this.usedBits = 0;
    }
    this.usedBits += length;
    const parts = offset === 0 ? [] : (this.parts.get(file) ?? []);
    if (parts.at(-1)?.cartridge !== this.last) parts.push({ offset, cartridge: this.last });
    this.parts.set(file, parts);
  }

  toJSON(): string {
    return `${this.last + 1} cartridges`;
  }
}
