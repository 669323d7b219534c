import { stat } from "node:fs/promises";
import { bytesAt, isGzip } from "../../../support/text.ts";

const HEAD_BYTES = 4096;
/** Text has a stray control character at most, and in UTF-16 never so many zeros in a row. */
const MAX_CONTROL_BYTES = 3;
const ZEROS = Buffer.alloc(4);

const isControl = (byte: number): boolean => (byte > 0 && byte < 9) || (byte > 13 && byte < 26);

/** A gzip file counts as the text in it. */
export function isBinary(head: Buffer): boolean {
  const utf16 = ["fffe", "feff"].includes(head.toString("hex", 0, 2));
  return !utf16 && !isGzip(head) && (head.includes(ZEROS) || head.filter(isControl).length > MAX_CONTROL_BYTES);
}

/** Empty for a file that cannot be opened, which leaves it to the text reader to say why. Opening a pipe could wait for ever. */
export const headOf = (file: string): Promise<Buffer> =>
  stat(file)
    .then((stats) => (stats.isFile() ? bytesAt(file, 0, HEAD_BYTES) : Buffer.alloc(0)))
    .catch(() => Buffer.alloc(0));
