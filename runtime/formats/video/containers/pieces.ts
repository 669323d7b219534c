import { statSync } from "node:fs";
import { lastAtOrBelow } from "../../../../machines/core/containers/bisect.ts";
import { sumOf } from "../../../../machines/core/sum.ts";
import { bytesAt } from "../../../support/text.ts";

/** A stretch of a file. A video is one whole file, or the segments of a playlist one after another. */
export interface Piece {
  readonly file: string;
  readonly offset: number;
  readonly bytes: number;
}

export const wholeFile = (file: string): Piece => ({ file, offset: 0, bytes: statSync(file).size });

export const bytesIn = (pieces: readonly Piece[]): number => sumOf(pieces, ({ bytes }) => bytes);

/** Reads from the pieces as if they were one file. */
export function readerOf(pieces: readonly Piece[]): (start: number, end: number) => Promise<Buffer> {
  let total = 0;
  const starts = pieces.map(({ bytes }) => {
    total += bytes;
    return total - bytes;
  });
  return async (start, end) => {
    const parts: Buffer[] = [];
    let index = lastAtOrBelow(starts.length, (at) => starts[at] as number, start);
    for (let at = start; at < Math.min(end, total); index++) {
      const { file, offset, bytes } = pieces[index] as Piece;
      const within = at - (starts[index] as number);
      const length = Math.min(end - at, bytes - within);
      parts.push(await bytesAt(file, offset + within, length));
      at += length;
    }
    return parts.length === 1 ? (parts[0] as Buffer) : Buffer.concat(parts);
  };
}
