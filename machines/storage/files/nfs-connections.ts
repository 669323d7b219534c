import { remembered } from "../../core/containers/remembered.ts";

/** Deals a mount's calls out among its connections, so that each carries as much as the others in each direction. */
export class Connections {
  private readonly read: number[];
  private readonly written: number[];
  private readonly byFile = new Map<string, number>();

  constructor(count: number) {
    this.read = Array<number>(count).fill(0);
    this.written = Array<number>(count).fill(0);
  }

  leastUsed(write: boolean, bits: number): number {
    const carried = write ? this.written : this.read;
    if (carried.length === 1) return 0;
    const connection = carried.indexOf(Math.min(...carried));
    (carried[connection] as number) += bits;
    return connection;
  }

  /** The calls that change a file on the server keep to one connection, so that they stay in order. */
  ofFile(file: string, bits: number): number {
    const { written, byFile } = this;
    if (written.length === 1) return 0;
    const connection = remembered(byFile, file, () => byFile.size % written.length);
    (written[connection] as number) += bits;
    return connection;
  }
}
