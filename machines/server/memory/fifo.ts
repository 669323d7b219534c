import { present } from "../../core/chart.ts";
import { Queue } from "../../core/containers/queue.ts";

/** Blocks in order of arrival. A block takes up memory until it is released, which may be after it was taken out. */
export class Fifo {
  readonly sizeBits: number;
  fillBits = 0;
  storedBlocks = 0;
  lostBlocks = 0;
  private readonly blocks = new Queue<number>();

  constructor(sizeBits: number) {
    this.sizeBits = sizeBits;
  }

  get isEmpty(): boolean {
    return this.blocks.length === 0;
  }

  hasRoomFor(bits: number): boolean {
    return this.fillBits + bits <= this.sizeBits;
  }

  store(bits: number): void {
    if (!this.hasRoomFor(bits)) throw new Error(`${bits} bits more overflow a FIFO of ${this.sizeBits}`);
    this.blocks.push(bits);
    this.fillBits += bits;
    this.storedBlocks++;
  }

  takeOldest(): number {
    return present(this.blocks.shift(), "block in the FIFO");
  }

  release(bits: number): void {
    this.fillBits -= bits;
  }
}
