import type { Piece } from "./pieces.ts";
import { bytesIn, readerOf } from "./pieces.ts";

/** What a file's outer structure shows, which neither of the two readers tells. */
export interface Outline {
  readonly kind?: "movie" | "transport stream";
  readonly isCutOff?: boolean;
  /** How long a movie plays by its edit lists. */
  readonly shownSeconds?: number;
}

const SYNC_BYTE = 0x47;
/** A transport stream's packets are plain, or have a time before them, or a checksum after them. */
const PACKET_FORMS = [
  { bytes: 188, sync: 0 },
  { bytes: 192, sync: 4 },
  { bytes: 204, sync: 0 },
];
const MOST_BOXES = 1000;

export async function outlineOf(pieces: readonly Piece[]): Promise<Outline> {
  const [read, size] = [readerOf(pieces), bytesIn(pieces)];
  const head = await read(0, 1024);
  const form = PACKET_FORMS.find(({ bytes, sync }) =>
    [0, 1, 2, 3].every((at) => head[at * bytes + sync] === SYNC_BYTE),
  );
  if (form) return { kind: "transport stream", isCutOff: size % form.bytes !== 0 };
  if (!/^(?:ftyp|styp|moov|mdat|wide|free|skip)$/.test(head.toString("latin1", 4, 8))) return {};

  let [at, shownSeconds] = [0, 0];
  for (let boxes = 0; boxes < MOST_BOXES && at + 16 <= size; boxes++) {
    const box = await read(at, at + 48);
    const type = box.toString("latin1", 4, 8);
    const length = box.readUInt32BE(0) === 1 ? Number(box.readBigUInt64BE(8)) : box.readUInt32BE(0);
    if (length < 8 || !/^[\w ]{4}$/.test(type)) break;
    // The duration in the header of a fragmented movie covers only its first part.
    if (type === "moof") shownSeconds = 0;
    if (type === "moov" && box.length === 48 && box.toString("latin1", 12, 16) === "mvhd")
      shownSeconds =
        box[16] === 1
          ? Number(box.readBigUInt64BE(40)) / box.readUInt32BE(36)
          : box.readUInt32BE(32) / box.readUInt32BE(28);
    at += length;
  }
  return { kind: "movie", isCutOff: at > size, shownSeconds };
}
