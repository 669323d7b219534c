export type Unit = "bits" | "bytes";

export const BITS_PER: Readonly<Record<Unit, number>> = { bits: 1, bytes: 8 };

/** One video track in file order. It keeps columns, not an object a frame, since a trace has millions. */
export class Frames {
  readonly bits: number[] = [];
  /** NaN where the file gives no time. */
  readonly seconds: number[] = [];
  /** The positions of the key frames. */
  readonly keys: number[] = [];

  get count(): number {
    return this.bits.length;
  }

  add(bits: number, seconds = Number.NaN, key = false): void {
    if (key) this.keys.push(this.count);
    this.bits.push(bits);
    this.seconds.push(seconds);
  }
}

/** What a reader makes of a file. */
export interface Reading {
  readonly frames: Frames;
  readonly layout: string;
  readonly unit: Unit;
  /** The times say when frames were sent, in bursts, so only their overall pace means anything. */
  readonly sendTimes?: boolean;
}
