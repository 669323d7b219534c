import { open, stat } from "node:fs/promises";

const HEAD_BYTES = 4096;
/** Text has a stray control character at most, and in UTF-16 never so many zeros in a row. */
const MAX_CONTROL_BYTES = 3;
const ZEROS = Buffer.alloc(4);

const isControl = (byte: number): boolean => (byte > 0 && byte < 9) || (byte > 13 && byte < 26);

/** False also for a file that cannot be opened, which leaves it to the text reader to say why. */
export async function isBinary(file: string): Promise<boolean> {
  const head = await readHead(file).catch(() => Buffer.alloc(0));
  const utf16 = ["fffe", "feff"].includes(head.toString("hex", 0, 2));
  return !utf16 && (head.includes(ZEROS) || head.filter(isControl).length > MAX_CONTROL_BYTES);
}

async function readHead(file: string): Promise<Buffer> {
  // Opening a pipe could wait for ever.
  if (!(await stat(file)).isFile()) return Buffer.alloc(0);
  const handle = await open(file);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(HEAD_BYTES));
    return buffer.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}
