import { isUtf8 } from "node:buffer";

/** Turns a file's bytes into text, one chunk after another. The last call passes no chunk. */
export type Decode = (chunk?: Buffer) => string;

const NOTHING = Buffer.alloc(0);

/** Windows-1252 differs from Latin-1 only at 0x80 to 0x9f. Some Node versions' TextDecoder confuses the two. */
const WINDOWS_1252_EXTRAS = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

const fromWindows1252 = (bytes: Buffer): string =>
  bytes.toString("latin1").replace(/[\x80-\x9f]/g, (extra) => WINDOWS_1252_EXTRAS.charAt(extra.charCodeAt(0) - 0x80));

/** Without a byte-order mark, UTF-16 shows as a zero in every other byte of mostly Latin text. */
function utf16Order(head: Buffer): "utf-16le" | "utf-16be" | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  if (head[0] === 0xfe && head[1] === 0xff) return "utf-16be";
  const pairs = Math.min(head.length >> 1, 2048);
  let zeroFirst = 0;
  let zeroSecond = 0;
  for (let pair = 0; pair < pairs; pair++) {
    if (head[2 * pair] === 0) zeroFirst++;
    if (head[2 * pair + 1] === 0) zeroSecond++;
  }
  if (zeroSecond > pairs / 2) return "utf-16le";
  return zeroFirst > pairs / 2 ? "utf-16be" : undefined;
}

/** Where the last character begins if it is a multi-byte one, which the next chunk may go on with. */
function startOfOpenCharacter(bytes: Buffer): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - 3); at--) {
    const byte = bytes.readUInt8(at);
    if (byte < 0x80) break;
    if (byte >= 0xc0) return at;
  }
  return bytes.length;
}

function eightBitDecoder(): Decode {
  let held: Buffer = NOTHING;
  let utf8 = true;
  return (chunk) => {
    const bytes = Buffer.concat([held, chunk ?? NOTHING]);
    const whole = bytes.subarray(0, chunk ? startOfOpenCharacter(bytes) : bytes.length);
    held = bytes.subarray(whole.length);
    utf8 &&= isUtf8(whole);
    return utf8 ? whole.toString("utf8") : fromWindows1252(whole);
  };
}

/** Picks the encoding from a file's first bytes: UTF-16 in either order, else UTF-8, else Windows-1252. */
export function decoderFor(head: Buffer): Decode {
  const order = utf16Order(head);
  if (order === undefined) return eightBitDecoder();
  const decoder = new TextDecoder(order);
  return (chunk) => decoder.decode(chunk, { stream: chunk !== undefined });
}
